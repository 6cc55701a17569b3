package jlit.interpreter;

/** Threads that never keep the JVM alive, and waits that end when one is interrupted. */
public final class Threads {
  private Threads() {}

  public static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }

  public static void join(Thread thread, long millis) {
    try {
      thread.join(millis);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Waits on a monitor that the caller holds; 0 is no limit. False when interrupted. */
  @SuppressWarnings("WaitNotInLoop") // The callers loop.
  public static boolean await(Object monitor, long millis) {
    try {
      monitor.wait(millis);
      return true;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return false;
    }
  }
}
