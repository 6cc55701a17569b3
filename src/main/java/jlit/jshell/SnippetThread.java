package jlit.jshell;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/**
 * Runs one snippet after another, so that a lock or a ThreadLocal lasts from one statement to the
 * next. It serves until a snippet is stopped.
 */
final class SnippetThread extends Thread {
  private final BlockingQueue<Runnable> tasks = new LinkedBlockingQueue<>();
  private volatile boolean retired;

  SnippetThread() {
    super(new Family(), "section");
  }

  /** Holds the threads that snippets start, and lets a stopped one end in silence. */
  private static final class Family extends ThreadGroup {
    Family() {
      super("section");
    }

    @Override
    public void uncaughtException(Thread thread, Throwable error) {
      if (!(error instanceof StopChecks.Stopped)) {
        super.uncaughtException(thread, error);
      }
    }
  }

  void submit(Runnable task) {
    tasks.add(task);
  }

  /** The thread ends when its present snippet does, or at an interrupt if it has none. */
  void retire() {
    retired = true;
  }

  boolean isRetired() {
    return retired;
  }

  @Override
  public void run() {
    while (!retired) {
      try {
        tasks.take().run();
      } catch (InterruptedException e) {
        // A snippet may have interrupted itself.
      }
    }
  }
}
