package jlit.interpreter;

import jlit.interpreter.driver.Driver;
import jlit.interpreter.driver.Language;
import jlit.interpreter.driver.Python;
import jlit.interpreter.driver.Shell;
import org.jspecify.annotations.Nullable;

/** Picks the interpreter for a class and its SPEC. */
public final class Interpreters {
  private Interpreters() {}

  public static Interpreter start(Launch launch) {
    Language language = language(launch);
    if (language == null) {
      return new Unstartable(1, "jlit has no interpreter for the class " + launch.className());
    }
    return Driver.start(language, launch);
  }

  /** The command line that the SPEC stands for. */
  public static String command(Launch launch) {
    Language language = language(launch);
    return language == null ? launch.spec() : language.command(launch);
  }

  private static @Nullable Language language(Launch launch) {
    return switch (launch.className()) {
      case "python" -> new Python();
      case "sh" -> new Shell();
      default -> null;
    };
  }
}
