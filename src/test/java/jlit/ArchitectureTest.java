package jlit;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("jlit");

  @Test
  void packagesPointOneWay() {
    layeredArchitecture()
        .consideringOnlyDependenciesInLayers()
        .layer("document")
        .definedBy("jlit.document..")
        .layer("interpreter")
        .definedBy("jlit.interpreter..")
        .layer("session")
        .definedBy("jlit.session..")
        .layer("evaluation")
        .definedBy("jlit.evaluation..")
        .layer("host")
        .definedBy("jlit.host..")
        .layer("cli")
        .definedBy("jlit.cli..")
        .layer("json")
        .definedBy("jlit.json..")
        .layer("jshell")
        .definedBy("jlit.jshell..")
        .whereLayer("json")
        .mayNotAccessAnyLayer()
        .whereLayer("document")
        .mayNotAccessAnyLayer()
        .whereLayer("interpreter")
        .mayOnlyAccessLayers("json")
        .whereLayer("jshell")
        .mayOnlyAccessLayers("interpreter")
        .whereLayer("host")
        .mayNotAccessAnyLayer()
        .whereLayer("session")
        .mayOnlyAccessLayers("interpreter", "json")
        .whereLayer("evaluation")
        .mayOnlyAccessLayers("document", "session", "interpreter")
        .check(CLASSES);
  }

  @Test
  void documentsDoNoIo() {
    noClasses()
        .that()
        .resideInAPackage("jlit.document..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("java.io..", "java.nio.file..")
        .check(CLASSES);
  }

  @Test
  void onlyMainTouchesTheProcess() {
    noClasses()
        .that()
        .resideInAPackage("jlit.*..")
        .and()
        .resideOutsideOfPackage("jlit.jshell..")
        .should()
        .accessField(System.class, "in")
        .orShould()
        .accessField(System.class, "out")
        .orShould()
        .accessField(System.class, "err")
        .orShould()
        .callMethod(System.class, "getenv")
        .orShould()
        .callMethod(System.class, "getenv", String.class)
        .orShould()
        .callMethod(System.class, "exit", int.class)
        .orShould()
        .callMethod(Path.class, "toAbsolutePath")
        .check(CLASSES);
  }
}
