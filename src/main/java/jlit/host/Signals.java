package jlit.host;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Hands the caller's signals, by number, to the part of a command that can act on them. */
public final class Signals {
  public static final int HUP = 1;

  private @Nullable IntConsumer listener;
  private int waiting;

  /** False when nothing listens yet; the signal then waits for the first listener. */
  public boolean raise(int number) {
    IntConsumer current;
    synchronized (this) {
      current = listener;
      if (current == null) {
        waiting = number;
        return false;
      }
    }
    current.accept(number);
    return true;
  }

  /** Replaces the listener. Several threads may call a listener at the same time. */
  public void listen(IntConsumer next) {
    int missed;
    synchronized (this) {
      listener = next;
      missed = waiting;
      waiting = 0;
    }
    if (missed != 0) {
      next.accept(missed);
    }
  }

  public synchronized boolean unheard() {
    return waiting != 0;
  }
}
