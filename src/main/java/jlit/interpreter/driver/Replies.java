package jlit.interpreter.driver;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import jlit.interpreter.Display;
import jlit.interpreter.Failure;
import jlit.interpreter.Outcome;
import org.jspecify.annotations.Nullable;

/** Reads a driver's frames. */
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

  static Display display(List<String> fields) {
    Map<String, String> forms = new LinkedHashMap<>();
    for (int i = 1; i + 1 < fields.size(); i += 2) {
      if (Display.TYPES.contains(fields.get(i))) {
        forms.put(fields.get(i), fields.get(i + 1));
      }
    }
    return new Display(forms);
  }

  private static @Nullable Failure failure(List<String> fields) {
    return fields.size() < 4
        ? null
        : new Failure(fields.get(1), fields.get(2), Integer.parseInt(fields.get(3)));
  }
}
