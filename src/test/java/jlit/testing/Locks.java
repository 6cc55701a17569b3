package jlit.testing;

import java.lang.management.ManagementFactory;
import java.lang.management.MonitorInfo;
import java.util.List;
import java.util.stream.Stream;

/** Lets a callback find out which of jlit's locks its caller holds. */
public final class Locks {
  private Locks() {}

  /** Names the monitors that jlit's code has taken on the current thread. */
  @SuppressWarnings("deprecation") // Thread.threadId needs Java 19.
  public static List<String> held() {
    long[] thread = {Thread.currentThread().getId()};
    MonitorInfo[] monitors =
        ManagementFactory.getThreadMXBean()
            .getThreadInfo(thread, true, false)[0]
            .getLockedMonitors();
    return Stream.of(monitors)
        .map(monitor -> String.valueOf(monitor.getLockedStackFrame()))
        .filter(frame -> frame.contains("jlit."))
        .toList();
  }
}
