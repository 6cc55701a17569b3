package jlit.evaluation;

import java.util.List;
import jlit.document.Document;
import jlit.document.Section;
import jlit.session.Run;

/**
 * A section's run that a call has left behind, with the runs of its inline values.
 *
 * @param origin the same object for all that one call left
 * @param number the section's number in that call's document
 * @param formerResults what its markers replaced; it is empty when no result holds a marker
 */
record PendingRun(
    Run run, List<Run> values, Origin origin, int number, List<String> formerResults) {
  /** The code of the document that a call evaluated. */
  static final class Origin {
    private final long[] codes;
    private final int lastRun;

    /** Takes the number of the last section that the call ran. */
    Origin(Document document, int lastRun) {
      this.lastRun = lastRun;
      this.codes = new long[lastRun];
      for (int i = 0; i < lastRun; i++) {
        codes[i] = Fingerprints.ofCode(document.sections().get(i));
      }
    }

    /**
     * For each section of a later version, how many of the first original sections still stand
     * above it, unchanged and in order.
     */
    int[] keptAbove(Document later) {
      int[] kept = new int[later.sections().size()];
      int count = 0;
      for (Section section : later.sections()) {
        kept[section.number() - 1] = count;
        count += count < codes.length && codes[count] == Fingerprints.ofCode(section) ? 1 : 0;
      }
      return kept;
    }
  }

  boolean done() {
    return run.done() && values.stream().allMatch(Run::done);
  }

  boolean isMarked() {
    return !formerResults.isEmpty();
  }

  /** Whether the section is still the code that this run executes. */
  boolean belongsTo(Section section) {
    return run.request().code().equals(section.code().text())
        && run.options().raises() == section.code().options().raises();
  }

  /** Whether its call queued later sections, which may change the variables that it leaves. */
  boolean isFollowed() {
    return number < origin.lastRun;
  }
}
