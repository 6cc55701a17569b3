package jlit.host;

import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Hands the caller's signals, by number, to the part of a command that can act on them. */
public final class Signals {
  public static final int HUP = 1;
  public static final int INT = 2;
  public static final int TERM = 15;

  private @Nullable IntConsumer listener;
  private int waiting;

  /** A signal that asks the whole command to end, which every later listener hears too. */
  private int ending;

  /** False when nothing listens yet; the signal then waits for the first listener. */
  public boolean raise(int number) {
    IntConsumer current;
    synchronized (this) {
      current = listener;
      ending = number == INT ? ending : number;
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
      missed = waiting != 0 ? waiting : ending;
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
