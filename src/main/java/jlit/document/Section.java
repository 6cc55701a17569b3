package jlit.document;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Code with the results and inline values that belong to it. Numbers count from 1. */
public record Section(int number, Code code, List<Result> results, List<InlineValue> values) {
  public int line() {
    return code.line();
  }

  /** The last line of its last result, or of its code. */
  public int lastLine() {
    return results.isEmpty() ? code.lastLine() : results.get(results.size() - 1).lastLine();
  }

  /** The token of the run that its results wait for. */
  public @Nullable String pendingToken() {
    for (Result result : results) {
      String token = PendingMarker.tokenIn(result.content());
      if (token != null) {
        return token;
      }
    }
    return null;
  }
}
