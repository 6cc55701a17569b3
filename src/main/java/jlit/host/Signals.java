package jlit.host;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Hands the caller's signals, by number, to the part of a command that can act on them. */
public final class Signals {
  public static final int HUP = 1;

  private @Nullable IntConsumer listener;
  private int waiting;

  /** False when nothing listens yet; the signal then waits for the first listener. */
  public synchronized boolean raise(int number) {
    if (listener == null) {
      waiting = number;
      return false;
    }
    listener.accept(number);
    return true;
  }

  public synchronized void listen(IntConsumer next) {
    listener = next;
    if (waiting != 0) {
      next.accept(waiting);
      waiting = 0;
    }
  }

  public synchronized boolean unheard() {
    return waiting != 0;
  }
}
