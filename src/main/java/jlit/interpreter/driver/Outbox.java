package jlit.interpreter.driver;

import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Orders what is sent to a process. A thread adds a write while it holds the lock under which it
 * decided on it, and flushes after it has released that lock.
 */
final class Outbox {
  private final Deque<Runnable> writes = new ArrayDeque<>();
  private boolean flushing;

  synchronized void add(Runnable write) {
    writes.add(write);
  }

  /** Performs the writes in order. It returns at once if another thread is already doing so. */
  void flush() {
    for (Runnable write = next(false); write != null; write = next(true)) {
      write.run();
    }
  }

  private synchronized @Nullable Runnable next(boolean alreadyFlushing) {
    if (flushing && !alreadyFlushing) {
      return null;
    }
    flushing = !writes.isEmpty();
    return writes.poll();
  }
}
