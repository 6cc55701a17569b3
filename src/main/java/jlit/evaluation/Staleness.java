package jlit.evaluation;

import java.util.List;
import java.util.function.Predicate;
import jlit.document.InlineValue;
import jlit.document.Section;
import jlit.session.Session;
import jlit.session.SessionId;

/** Tells which sections a session has not run as they now stand. */
public final class Staleness {
  private Staleness() {}

  /** True for every section from the first stale one on. */
  public static Predicate<Section> test(List<Section> sections, Workspace workspace) {
    for (Section section : sections) {
      if (workspace.runs(section)
          && (section.pendingToken() != null || !hasRun(section, workspace))) {
        return other -> other.number() >= section.number();
      }
    }
    return other -> false;
  }

  private static boolean hasRun(Section section, Workspace workspace) {
    Session session = workspace.sessions().live(Plan.sessionOf(section, workspace));
    return session != null && session.hasRun(place(section, workspace), fingerprint(section));
  }

  static String place(Section section, Workspace workspace) {
    return section.number() + " " + workspace.documentName();
  }

  /** A new result or inline value needs a run as much as new code does. */
  static String fingerprint(Section section) {
    StringBuilder text = new StringBuilder(section.code().text()).append(section.results().size());
    for (InlineValue value : section.values()) {
      text.append('\0').append(value.expression());
    }
    return SessionId.hash(text.toString());
  }
}
