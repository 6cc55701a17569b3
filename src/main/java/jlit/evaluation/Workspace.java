package jlit.evaluation;

import jlit.interpreter.Output;
import jlit.session.Session;
import jlit.session.SessionId;
import jlit.session.Sessions;

/** The sessions that a call's options lead to. */
public interface Workspace {
  Sessions sessions();

  /** False for a class that the user has turned off. */
  boolean enabled(String className);

  SessionId id(String className);

  /** The session, started if need be. */
  Session open(String className);

  /** Where a new run's output goes. */
  Output newOutput(String className);
}
