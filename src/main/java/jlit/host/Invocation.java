package jlit.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Everything that a command may know of the process that called it. */
public record Invocation(
    List<String> arguments, Map<String, String> environment, Path directory, Caller caller) {
  /** A variable's value; an empty one is unset. */
  public @Nullable String variable(String name) {
    String value = environment.get(name);
    return value == null || value.isEmpty() ? null : value;
  }
}
