package jlit.evaluation;

import java.util.List;
import jlit.document.InlineValue;
import jlit.document.Section;
import jlit.session.PendingRuns;
import jlit.session.Run;
import org.jspecify.annotations.Nullable;

/**
 * A section's run and the runs of its inline values.
 *
 * @param section null for inline values in a document that has no section
 * @param run null when the section's class is off
 * @param entry what an earlier call left, for this section; its run is this step's, unless it was
 *     skipped
 */
record Step(
    @Nullable Section section,
    @Nullable Run run,
    List<Value> values,
    PendingRuns.@Nullable Entry entry) {
  record Value(InlineValue place, Run run) {}

  boolean done() {
    boolean done = run == null || run.done();
    for (Value value : values) {
      done &= value.run.done();
    }
    return done;
  }
}
