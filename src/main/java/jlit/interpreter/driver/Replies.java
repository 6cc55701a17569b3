package jlit.interpreter.driver;

import java.util.List;
import jlit.interpreter.Failure;
import jlit.interpreter.Outcome;
import org.jspecify.annotations.Nullable;

/** Reads the frame with which a driver ends a run. */
final class Replies {
  private Replies() {}

  static Outcome outcome(List<String> fields) {
    return switch (fields.get(0)) {
      case "ok" -> Outcome.ok(fields.size() > 1 ? fields.get(1) : null);
      case "exit" ->
          new Outcome(Outcome.Status.EXITED, Integer.parseInt(fields.get(1)), null, null);
      case "interrupted" -> new Outcome(Outcome.Status.INTERRUPTED, 0, failure(fields), null);
      default -> new Outcome(Outcome.Status.ERROR, 0, failure(fields), null);
    };
  }

  private static @Nullable Failure failure(List<String> fields) {
    return fields.size() < 4
        ? null
        : new Failure(fields.get(1), fields.get(2), Integer.parseInt(fields.get(3)));
  }
}
