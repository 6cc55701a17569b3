package jlit.host;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** Everything that a command may know of the process that called it. */
public record Invocation(List<String> arguments, Environment environment, Caller caller) {
  public Invocation(
      List<String> arguments, Map<String, String> variables, Path directory, Caller caller) {
    this(arguments, new Environment(variables, directory), caller);
  }
}
