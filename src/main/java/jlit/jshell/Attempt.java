package jlit.jshell;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One execution of a snippet, and the threads that end with it if it is stopped. */
final class Attempt {
  /** Before Java 20, a thread can be stopped from outside. */
  static final boolean NEEDS_CHECKS = Runtime.version().feature() >= 20;

  private static volatile @Nullable Attempt latest;

  /** The attempt from which a thread descends. */
  private static final ThreadLocal<Attempt> ANCESTOR =
      new InheritableThreadLocal<>() {
        @Override
        protected Attempt childValue(Attempt ancestor) {
          Attempt running = latest;
          if (running != null && !running.equals(ancestor)) {
            running.hasStrangers = true;
          }
          return ancestor;
        }
      };

  private final SnippetThread own;
  private final ThreadGroup family;
  private final Set<Thread> earlier;

  /** The shared pool's threads that were at work on an earlier snippet's task when this began. */
  private final Set<Thread> engaged;

  /** Whether earlier work has started threads meanwhile, which look just like this snippet's. */
  private volatile boolean hasStrangers;

  private volatile long stoppedAt;
  private volatile boolean ended;

  Attempt(SnippetThread own) {
    this.own = own;
    latest = this;
    family = requireNonNull(own.getThreadGroup());
    earlier = threadsOf(family);
    engaged = busyWorkers(family);
  }

  private static Set<Thread> busyWorkers(ThreadGroup group) {
    return group.getParent() != null
        ? busyWorkers(group.getParent())
        : threadsOf(group).stream()
            .filter(thread -> thread instanceof ForkJoinWorkerThread && runsASnippet(thread))
            .collect(Collectors.toSet());
  }

  private static Set<Thread> threadsOf(ThreadGroup group) {
    Thread[] threads = new Thread[group.activeCount() + 8];
    return Set.of(Arrays.copyOf(threads, group.enumerate(threads)));
  }

  private static boolean runsASnippet(Thread thread) {
    return Stream.of(thread.getStackTrace())
        .anyMatch(frame -> frame.getClassName().startsWith("REPL."));
  }

  /** Call it on the snippet's thread. */
  void begin() {
    ANCESTOR.set(this);
  }

  static @Nullable Attempt ofThisThread() {
    return ANCESTOR.get();
  }

  boolean isStopped() {
    return stoppedAt != 0;
  }

  long millisSinceStop() {
    return isStopped() ? (System.nanoTime() - stoppedAt) / 1_000_000 : 0;
  }

  /** Whether a thread of the shared pool is doing this snippet's work, which must end. */
  boolean stopsWorker(Thread worker) {
    return isStopped() && !ended && !engaged.contains(worker);
  }

  @SuppressWarnings({"removal", "deprecation"})
  synchronized void stop() {
    if (ended || (isStopped() && NEEDS_CHECKS)) {
      return;
    } else if (!isStopped()) {
      stoppedAt = System.nanoTime() | 1;
    }
    own.retire();
    List<Thread> started =
        threadsOf(family).stream()
            .filter(thread -> !hasStrangers && !earlier.contains(thread))
            .toList();
    if (NEEDS_CHECKS) {
      // A worker may come to its next check only after this snippet has ended.
      StopChecks.stop(
          this,
          own,
          Stream.concat(
                  started.stream()
                      .filter(
                          thread ->
                              thread.getState() == Thread.State.RUNNABLE
                                  && !(thread instanceof ForkJoinWorkerThread)),
                  busyWorkers(family).stream().filter(thread -> !engaged.contains(thread)))
              .toList());
      started.forEach(Thread::interrupt);
      own.interrupt();
    } else {
      started.forEach(Thread::stop);
      own.stop();
    }
  }

  /** From here on, it can no longer be stopped. */
  synchronized void end() {
    ended = true;
  }
}
