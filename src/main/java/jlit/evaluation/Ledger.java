package jlit.evaluation;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import jlit.document.Document;
import jlit.document.Section;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * The record of which code has run in which session, and with what outcome. It lives as long as the
 * sessions do. It is safe for threads, and takes no other lock while it holds its own.
 */
public final class Ledger {
  /** The last runs of the section at one position in a document. */
  private static final class Entry {
    final int number;
    final long fingerprint;
    final List<Session> sessions;
    volatile boolean succeeded;

    /** It is dropped when the runs have ended, unless the ledger keeps output. */
    volatile @Nullable Step step;

    Entry(Section section, Step step) {
      this.number = section.number();
      this.fingerprint = Fingerprints.ofSection(section);
      this.sessions = new ArrayList<>(1);
      this.step = step;
      for (Run run : step.runs()) {
        sessions.add(run.session());
      }
    }
  }

  private final boolean keepsOutput;
  private final PendingRuns pending = new PendingRuns();

  /** The entries by document, and then by position and session. */
  private final Map<String, Map<String, Entry>> documents = new HashMap<>();

  private List<Entry> unfinished = new ArrayList<>();

  private Ledger(boolean keepsOutput) {
    this.keepsOutput = keepsOutput;
  }

  /** A ledger that remembers outcomes, and output only until it has been collected. */
  public static Ledger ofOutcomes() {
    return new Ledger(false);
  }

  /** A ledger that also remembers output, so that a result can be written again without a run. */
  public static Ledger withOutput() {
    return new Ledger(true);
  }

  /**
   * The number of the first section that its session has not run, with success, as it now stands.
   * It is one past the last when there is none.
   */
  public int firstStale(Document document, Workspace workspace) {
    settle();
    for (Section section : document.sections()) {
      if (workspace.hasWork(section)
          && (section.pendingToken() != null || !hasRun(section, workspace))) {
        return section.number();
      }
    }
    return document.sections().size() + 1;
  }

  private boolean hasRun(Section section, Workspace workspace) {
    Entry entry = find(section, workspace);
    return entry != null && entry.succeeded && entry.sessions.stream().allMatch(Session::isLive);
  }

  /** Whether the section, as it stands, has been given to its session, whatever came of that. */
  boolean wasSubmitted(Section section, Workspace workspace) {
    return find(section, workspace) != null;
  }

  /** The finished runs of a section that is not stale; null when their output is not kept. */
  @Nullable Step recall(Section section, Workspace workspace) {
    Entry entry = find(section, workspace);
    Step step = entry == null ? null : entry.step;
    return step == null ? null : step.movedTo(section);
  }

  private @Nullable Entry find(Section section, Workspace workspace) {
    String key = key(section, workspace);
    Entry entry;
    synchronized (this) {
      entry = documents.getOrDefault(workspace.documentKey(), Map.of()).get(key);
    }
    return entry != null && entry.fingerprint == Fingerprints.ofSection(section) ? entry : null;
  }

  private static String key(Section section, Workspace workspace) {
    return section.number() + " " + workspace.sessionOf(section).key();
  }

  /**
   * Notes the steps that are about to be submitted. It also drops the entries of positions that now
   * hold something else: what runs from here on may undo their work, so they must not count again
   * when an edit is taken back.
   */
  void record(Document document, List<Step> steps, Workspace workspace) {
    Map<String, Entry> added = new HashMap<>();
    for (Step step : steps) {
      Section section = step.section();
      if (section != null) {
        added.put(key(section, workspace), new Entry(section, step));
      }
    }
    List<Section> sections = document.sections();
    synchronized (this) {
      Map<String, Entry> entries = documents.get(workspace.documentKey());
      if (entries == null) {
        documents.put(workspace.documentKey(), added);
      } else {
        entries
            .values()
            .removeIf(
                entry ->
                    entry.number > sections.size()
                        || entry.fingerprint
                            != Fingerprints.ofSection(sections.get(entry.number - 1)));
        entries.putAll(added);
      }
      unfinished.addAll(added.values());
    }
  }

  /** Notes the outcomes of the runs that have ended, and lets go of their output. */
  synchronized void settle() {
    List<Entry> running = new ArrayList<>();
    for (Entry entry : unfinished) {
      Step step = requireNonNull(entry.step);
      if (step.done()) {
        entry.succeeded = !step.failed();
        entry.step = keepsOutput ? step : null;
      } else {
        running.add(entry);
      }
    }
    unfinished = running;
  }

  /** Notes that a session loses its variables, so that no section counts as run in it. */
  public void variablesLost(SessionId id) {
    pending.variablesLost(id);
    synchronized (this) {
      for (Map<String, Entry> entries : documents.values()) {
        entries
            .values()
            .removeIf(
                entry ->
                    entry.sessions.stream()
                        .anyMatch(session -> session.id().key().equals(id.key())));
      }
      documents.values().removeIf(Map::isEmpty);
    }
  }

  /** Notes that sections above this one have run after it, so that it is stale. */
  void overtaken(Section section, Workspace workspace) {
    String key = key(section, workspace);
    synchronized (this) {
      Map<String, Entry> entries = documents.get(workspace.documentKey());
      if (entries != null) {
        entries.remove(key);
      }
    }
  }

  /** Notes that a session is stopped, so that its pending runs can no longer be collected. */
  public void stopped(SessionId id) {
    variablesLost(id);
    pending.forget(id);
  }

  /** Whether a pending marker in some document still waits for its output. */
  public boolean hasUncollectedOutput() {
    return pending.anyUncollected();
  }

  PendingRuns pending() {
    return pending;
  }
}
