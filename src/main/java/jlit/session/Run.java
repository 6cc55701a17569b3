package jlit.session;

import java.util.ArrayList;
import java.util.List;
import jlit.interpreter.Job;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.interpreter.Threads;
import jlit.interpreter.Tokens;
import org.jspecify.annotations.Nullable;

/** One request to a session, from the queue to its outcome. Safe for threads. */
public final class Run implements Job {
  private final String token = Tokens.next();
  private final Session session;
  private final Request request;
  private final Output output;
  private final Terms terms;
  private volatile boolean timedOut;
  private List<Run> after;
  private List<Runnable> listeners = List.of();
  private volatile boolean begun;
  private final long submitted = System.currentTimeMillis();
  private volatile long begunNanos;
  private volatile long endedNanos;
  private volatile boolean interruptWanted;
  private volatile boolean cancelled;
  private volatile @Nullable Outcome outcome;

  /** Makes a run for {@link Sessions#submit}; those {@code after} may be of any session. */
  public Run(Session session, Request request, Output output, List<Run> after, Terms terms) {
    this.session = session;
    this.request = request;
    this.output = output;
    this.after = after;
    this.terms = terms;
  }

  public Terms terms() {
    return terms;
  }

  public boolean timedOut() {
    return timedOut;
  }

  void timeOut() {
    timedOut = true;
  }

  synchronized boolean awaitEnd(long millis) {
    long deadline = System.nanoTime() / 1_000_000 + millis;
    for (long left = millis; !done() && left > 0 && Threads.await(this, left); ) {
      left = deadline - System.nanoTime() / 1_000_000;
    }
    return done();
  }

  public String token() {
    return token;
  }

  public Session session() {
    return session;
  }

  @Override
  public Request request() {
    return request;
  }

  @Override
  public Output output() {
    return output;
  }

  @Override
  public boolean interruptWanted() {
    return interruptWanted;
  }

  @Override
  public void begin() {
    if (terms.timeoutMillis() > 0) {
      session.watch(this);
    }
    begunNanos = System.nanoTime();
    begun = true;
    tell();
  }

  /** Milliseconds since 1970. */
  long submitted() {
    return submitted;
  }

  /** How long it has been running, or ran. */
  long millis() {
    return !begun
        ? 0
        : ((endedNanos == 0 ? System.nanoTime() : endedNanos) - begunNanos) / 1_000_000;
  }

  /** Whether it is the user's code, and so belongs in the history. */
  public boolean isRecorded() {
    return request.kind().runsCode() && !request.code().isBlank();
  }

  /** Notes it in the history now, so that its id still means something if the host dies. */
  public synchronized void leavePending() {
    if (!done()) {
      session.record(this, null);
    }
  }

  public boolean begun() {
    return begun;
  }

  @Override
  public void finish(Outcome ending) {
    synchronized (this) {
      if (outcome != null) {
        return;
      }
      session.ended(this, isFailure(ending));
      endedNanos = System.nanoTime();
      session.record(this, ending);
      outcome = ending;
      after = List.of();
      notifyAll();
    }
    tell();
  }

  /** Null until it has ended. */
  public @Nullable Outcome outcome() {
    return outcome;
  }

  public boolean done() {
    return outcome != null;
  }

  public boolean skipped() {
    Outcome ending = outcome;
    return ending != null && ending.status() == Outcome.Status.SKIPPED;
  }

  public boolean failed() {
    Outcome ending = outcome;
    return ending != null && isFailure(ending);
  }

  private boolean isFailure(Outcome ending) {
    if (ending.fatal() || (ending.status() == Outcome.Status.INTERRUPTED && !timedOut)) {
      return true;
    }
    return (timedOut || ending.status() == Outcome.Status.ERROR) != terms.raises();
  }

  /** Whether it has ended in a way that stops the runs after it. */
  public boolean halts(boolean strictly) {
    Outcome ending = outcome;
    return ending != null && (ending.fatal() || (strictly && failed()));
  }

  /** The listener is told when the run begins and when it ends. It must not block. */
  public synchronized void listen(Runnable listener) {
    listeners = new ArrayList<>(listeners);
    listeners.add(listener);
  }

  public synchronized void unlisten(Runnable listener) {
    listeners = new ArrayList<>(listeners);
    listeners.remove(listener);
  }

  private void tell() {
    List<Runnable> told;
    synchronized (this) {
      told = listeners;
    }
    for (Runnable listener : told) {
      listener.run();
    }
  }

  void wantInterrupt() {
    interruptWanted = true;
  }

  void cancel() {
    cancelled = true;
  }

  boolean cancelled() {
    return cancelled;
  }

  /** Whether it can be sent right behind another run, without waiting for that one's outcome. */
  synchronized boolean follows(Run other) {
    boolean plain =
        !other.terms.raises() && other.terms.timeoutMillis() == 0 && terms.timeoutMillis() == 0;
    return plain && after.size() == 1 && after.get(0) == other && !cancelled && !done();
  }

  /** Waits for the runs before it. False when it must not run. */
  boolean awaitTurn() {
    List<Run> earlier;
    synchronized (this) {
      earlier = after;
    }
    for (Run run : earlier) {
      while (!run.awaitEnd(1000) && !done()) {}
      if (!run.done() || run.halts(terms.strict())) {
        return false;
      }
    }
    return true;
  }
}
