package jlit.host;

import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The variables and the working directory of the process that called jlit. */
public record Environment(Map<String, String> variables, Path directory) {
  /** A variable's value; an empty one counts as unset. */
  public @Nullable String variable(String name) {
    String value = variables.get(name);
    return value == null || value.isEmpty() ? null : value;
  }
}
