package jlit.jshell;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ForkJoinWorkerThread;
import org.jspecify.annotations.Nullable;

/** The check in a snippet's code, at which a thread that has been stopped ends itself. */
public final class StopChecks {
  /** Code first gets this long to end by the interrupt alone. */
  private static final long INTERRUPT_MILLIS = 100;

  /**
   * After the first error it gets this long for its finally blocks, and then every check throws.
   */
  private static final long CLEANUP_MILLIS = 300;

  private static final Map<Thread, Stop> STOPS = new ConcurrentHashMap<>();

  private static volatile @Nullable Attempt lastStopped;

  private StopChecks() {}

  static final class Stopped extends Error {
    private static final long serialVersionUID = 1;

    Stopped() {
      super("the section was interrupted");
    }
  }

  /**
   * Any thread but the snippet's own may be a pool's, with later work, and so gets one error only.
   */
  private static final class Stop {
    final Attempt attempt;
    final boolean once;
    long thrownAt;

    Stop(Attempt attempt, boolean once) {
      this.attempt = attempt;
      this.once = once;
    }
  }

  static void stop(Attempt attempt, Thread own, List<Thread> others) {
    STOPS.keySet().removeIf(thread -> !thread.isAlive());
    others.forEach(thread -> STOPS.put(thread, new Stop(attempt, true)));
    STOPS.put(own, new Stop(attempt, false));
    lastStopped = attempt;
  }

  /** Snippets call it. */
  public static void check() {
    Attempt stopped = lastStopped;
    if (stopped != null && isDue(Thread.currentThread(), stopped)) {
      throw new Stopped();
    }
  }

  private static boolean isDue(Thread thread, Attempt stopped) {
    Stop stop = STOPS.get(thread);
    if (stop == null) {
      // A virtual thread is in no group. Thread.isVirtual is newer than Java 17.
      Attempt parent =
          thread.getClass().getName().equals("java.lang.VirtualThread")
              ? Attempt.ofThisThread()
              : null;
      if (parent != null && parent.isStopped()) {
        STOPS.put(thread, new Stop(parent, false));
        thread.setUncaughtExceptionHandler((ended, error) -> {});
      }
      return thread instanceof ForkJoinWorkerThread && stopped.stopsWorker(thread);
    }
    long age = stop.attempt.millisSinceStop();
    if (stop.once) {
      return STOPS.remove(thread) != null && age < INTERRUPT_MILLIS + CLEANUP_MILLIS;
    }
    if (age >= INTERRUPT_MILLIS && stop.thrownAt == 0) {
      stop.thrownAt = age;
      return true;
    }
    return stop.thrownAt != 0 && age > stop.thrownAt + CLEANUP_MILLIS;
  }
}
