package jlit.interpreter;

import java.io.File;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What it takes to start an interpreter: the SPEC of a class, and the caller's surroundings. */
public record Launch(
    String className,
    String spec,
    Path directory,
    Map<String, String> environment,
    Map<String, String> options) {
  /** The option that says that the class is named after a language, and not made up. */
  public static final String NAMES_LANGUAGE = "names-language";

  /** An option that only some interpreters have, by its long name; empty when unset. */
  public String option(String name) {
    return options.getOrDefault(name, "");
  }

  public Launch withEnvironment(Map<String, String> other) {
    return new Launch(className, spec, directory, other, options);
  }

  public boolean auto() {
    return spec.equals("auto");
  }

  /** A variable's value; an empty one is unset. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : value;
  }

  /** The first executable of this name on the caller's PATH. */
  public @Nullable Path onPath(String name) {
    for (String entry : environment.getOrDefault("PATH", "/usr/bin:/bin").split(":", -1)) {
      File file = directory.resolve(entry).resolve(name).toFile();
      if (file.isFile() && file.canExecute()) {
        return file.toPath();
      }
    }
    return null;
  }
}
