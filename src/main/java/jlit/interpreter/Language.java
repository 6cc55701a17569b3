package jlit.interpreter;

import java.util.List;

/** Everything that depends on a language. {@link Languages} lists the implementations. */
public interface Language {
  /** The class names and program names that stand for it. */
  List<String> names();

  /** The markers of its sections, if it is a class that every call has. */
  default List<String> markers() {
    return List.of(names().get(0));
  }

  /** What the SPEC stands for, such as a command line. It holds no secret. */
  String command(Launch launch);

  Interpreter start(Launch launch);

  /** The long names of the options in a {@link Launch} that only it uses. */
  default List<String> options() {
    return List.of();
  }

  /** Whether a live interpreter follows a later call's settings, and so needs no restart. */
  default boolean followsLaterCalls(Launch launch) {
    return false;
  }

  /** Whether its interpreter answers {@code TRACK}, {@code CHECKPOINT} and {@code RESTORE}. */
  default boolean tracks(Launch launch) {
    return false;
  }

  /** How {@code jlit doctor} examines it. */
  Probe probe(Launch launch);

  default PromptStyle prompt(String className) {
    return new PromptStyle(className + "> ", "> ", PromptStyle.Syntax.BRACKETS);
  }
}
