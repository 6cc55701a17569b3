package jlit.app;

import java.nio.file.Path;
import jlit.evaluation.Ledger;
import jlit.session.SessionId;
import jlit.session.Sessions;

/** The sessions of one process or call, with the ledger of what has run in them. */
public record Engine(Sessions sessions, Ledger ledger) implements AutoCloseable {
  /** The host's engine. It lists its sessions in a directory, for a later host to find. */
  public static Engine resident(Path startedSessions) {
    return new Engine(new Sessions(startedSessions), Ledger.ofOutcomes());
  }

  /** An engine whose sessions end with the call, and leave no trace. */
  public static Engine temporary() {
    return new Engine(new Sessions(), Ledger.ofOutcomes());
  }

  /** A temporary engine that can write its results again without running their code. */
  public static Engine remembering() {
    return new Engine(new Sessions(), Ledger.withOutput());
  }

  /** Whether anything would be lost with it: variables, or output that nobody has collected. */
  public boolean inUse() {
    return !sessions.allLive().isEmpty() || ledger.hasUncollectedOutput();
  }

  public void stop(SessionId id) {
    ledger.stopped(id);
    sessions.stop(id);
  }

  @Override
  public void close() {
    sessions.close();
  }
}
