package jlit.evaluation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import jlit.document.Section;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;
import org.jspecify.annotations.Nullable;

/** The runs that one call made for one section. Only the {@link Ledger} changes it. */
final class LedgerEntry {
  final int number;
  final long fingerprint;
  final long code;
  final List<Session> sessions = new ArrayList<>(1);

  /** It is dropped when the runs have ended. */
  volatile @Nullable Step step;

  /** The entry that this one replaces, which counts again if this one never runs. */
  volatile @Nullable LedgerEntry replaced;

  /** It is null until the ledger has seen the runs end. */
  private volatile @Nullable SectionState ending;

  /** Unlike the state, this also covers the inline values. */
  private volatile boolean allSucceeded;

  LedgerEntry(Section section, Step step) {
    this.number = section.number();
    this.fingerprint = Fingerprints.ofSection(section);
    this.code = Fingerprints.ofCode(section);
    this.step = step;
    for (Run run : step.runs()) {
      sessions.add(run.session());
    }
  }

  /** Notes how the runs have ended. */
  void settle(Step ended) {
    allSucceeded = !ended.failed();
    ending =
        ended.runs().get(0).skipped()
            ? SectionState.UNRUN
            : ended.codeFailed() ? SectionState.FAILED : SectionState.OK;
    replaced = ending == SectionState.UNRUN ? replaced : null;
  }

  /** Whether the runs succeeded, and their sessions still live. */
  boolean holds() {
    return allSucceeded && isLive();
  }

  private boolean isLive() {
    return sessions.stream().allMatch(Session::isLive);
  }

  boolean isIn(SessionId id) {
    return sessions.stream().anyMatch(session -> session.id().key().equals(id.key()));
  }

  /** The state of the section that now stands in this entry's place, given its code. */
  SectionState stateOf(long currentCode) {
    Step running = step;
    SectionState ended = ending;
    LedgerEntry earlier = replaced;
    if (ended == null && running != null) {
      return running.runs().get(0).begun() ? SectionState.RUNNING : SectionState.QUEUED;
    } else if (ended == SectionState.UNRUN) {
      return earlier == null ? ended : earlier.stateOf(currentCode);
    } else if (ended == SectionState.OK && !isLive()) {
      return SectionState.UNRUN;
    }
    return code != currentCode ? SectionState.CHANGED : requireNonNull(ended);
  }
}
