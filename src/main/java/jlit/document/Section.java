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
    // Only the first counts: a later one may be left from a section whose code was deleted.
    return results.isEmpty() ? null : PendingMarker.tokenIn(results.get(0).content());
  }
}
