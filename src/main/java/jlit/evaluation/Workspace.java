package jlit.evaluation;

import jlit.document.Section;
import jlit.interpreter.Output;
import jlit.session.Session;
import jlit.session.SessionId;
import jlit.session.Sessions;

/** The sessions that a call's options lead to. */
public interface Workspace {
  Sessions sessions();

  /** False for a class that the user has turned off. */
  boolean enabled(String className);

  /** False for a section that is marked skip, or whose class is off. */
  default boolean runs(Section section) {
    return !section.code().options().skip() && enabled(section.code().className());
  }

  /** What tells this document from others that use the same sessions; it may be empty. */
  String documentName();

  /** An empty name stands for the call's own session. */
  SessionId id(String className, String name);

  /** The session, started if need be. */
  Session open(SessionId id);

  /** Where a new run's output goes. */
  Output newOutput(String className);
}
