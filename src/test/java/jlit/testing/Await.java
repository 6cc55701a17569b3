package jlit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Waits for a state, never for a time. The limit only keeps a failure from hanging. */
public final class Await {
  private Await() {}

  public static void until(String what, Callable<Boolean> condition) {
    long deadline = System.nanoTime() + Duration.ofSeconds(45).toNanos();
    try {
      while (!condition.call()) {
        assertThat(System.nanoTime() < deadline).as("waiting until " + what).isTrue();
        Thread.sleep(10);
      }
    } catch (Exception e) {
      throw new AssertionError("waiting until " + what, e);
    }
  }

  /** On failure it shows the last value. */
  public static <T> void equal(Supplier<T> actual, T expected) {
    try {
      until(expected + " is there", () -> expected.equals(actual.get()));
    } catch (AssertionError e) {
      assertThat(actual.get()).isEqualTo(expected);
      throw e;
    }
  }

  public static void file(Path file) {
    until(file + " exists", () -> Files.exists(file));
  }

  public static void gone(long pid) {
    until("process " + pid + " has ended", () -> !alive(pid));
  }

  /** A process that has ended but that nobody has reaped yet has no command. */
  public static boolean alive(long pid) {
    return ProcessHandle.of(pid).flatMap(process -> process.info().command()).isPresent();
  }
}
