package jlit.session;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import jlit.interpreter.Launch;
import org.jspecify.annotations.Nullable;

/** The sessions of a host, or of one foreground call. */
public final class Sessions implements AutoCloseable {
  private static final int EXIT_CODES_KEPT = 1000;

  private final Map<String, Session> sessions = new LinkedHashMap<>();
  private final Map<String, Integer> lastExitCodes = new LinkedHashMap<>();

  private final Roll roll;

  /** Sessions that leave no trace. */
  public Sessions() {
    this(null);
  }

  /** Sessions that are listed in a directory, so that a later host can tell that they were lost. */
  public Sessions(@Nullable Path rollDirectory) {
    this.roll = new Roll(rollDirectory);
  }

  /** True for the host's. */
  public boolean outliveCalls() {
    return roll.directory() != null;
  }

  public synchronized @Nullable Session live(SessionId id) {
    Session session = sessions.get(id.key());
    return session != null && session.isLive() ? session : null;
  }

  /** Of all that were opened and not stopped. */
  public synchronized List<SessionId> ids() {
    return sessions.values().stream().map(Session::id).toList();
  }

  public synchronized List<Session> allLive() {
    return sessions.values().stream().filter(Session::isLive).toList();
  }

  /** The id, and those of the named sessions beside it that have been opened. */
  public synchronized List<SessionId> family(SessionId id) {
    Stream<SessionId> named =
        sessions.values().stream()
            .map(Session::id)
            .filter(other -> other.within(id) && !other.key().equals(id.key()));
    return Stream.concat(Stream.of(id), named).toList();
  }

  public synchronized OptionalInt lastExitCode(SessionId id) {
    Session session = sessions.get(id.key());
    if (session != null && session.exitCode().isPresent()) {
      return session.exitCode();
    }
    Integer code = lastExitCodes.get(id.key());
    return code == null ? OptionalInt.empty() : OptionalInt.of(code);
  }

  /** The live session, or a new one, with a notice when it takes the place of one that was lost. */
  public synchronized Session open(
      SessionId id,
      Launch launch,
      OptionalInt exceptionExit,
      Supplier<Optional<History>> history,
      Consumer<String> notices) {
    Session old = sessions.get(id.key());
    String fresh = "; starting a fresh one, so its variables are gone";
    if (old != null && old.exitCode().isEmpty()) {
      if (old.isLive() || old.launch().spec().equals(launch.spec())) {
        old.reconsider(launch);
        return old;
      }
      old.close();
    } else if (old != null) {
      notices.accept(
          "the "
              + id.className()
              + " interpreter had died (exit code "
              + old.exitCode().getAsInt()
              + ")"
              + fresh);
      old.close();
      recordExit(old);
    } else if (roll.has(id)) {
      notices.accept("the " + id.className() + " session ended with jlit's host" + fresh);
    }
    Session session = new Session(id, launch, exceptionExit, history.get().orElse(null));
    sessions.put(id.key(), session);
    roll.add(id);
    return session;
  }

  /** Queues a call's runs as one, so that calls which span sessions cannot wait for each other. */
  public synchronized void submit(List<Run> runs) {
    for (Run run : runs) {
      run.session().submit(run);
    }
  }

  public void stop(SessionId id) {
    Session session;
    synchronized (this) {
      session = sessions.remove(id.key());
      roll.remove(id);
    }

    if (session != null) {
      session.close();
      recordExit(session);
    }
  }

  private synchronized void recordExit(Session session) {
    lastExitCodes.put(session.id().key(), session.exitCode().orElse(0));
    if (lastExitCodes.size() > EXIT_CODES_KEPT) {
      lastExitCodes.remove(lastExitCodes.keySet().iterator().next());
    }
  }

  @Override
  public void close() {
    List<Session> all;
    synchronized (this) {
      all = new ArrayList<>(sessions.values());
      sessions.clear();
    }
    for (Session session : all) {
      session.close();
    }
  }
}
