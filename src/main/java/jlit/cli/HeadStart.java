package jlit.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import jlit.interpreter.Threads;
import org.jspecify.annotations.Nullable;

/** Starts Python while a foreground call is still parsing a document that seems to need it. */
final class HeadStart implements AutoCloseable, Runnable {
  private final Call call;
  private @Nullable Thread thread;

  HeadStart(Call call) {
    this.call = call;
  }

  /** A guess can be wrong, so only a plain Python is started: a wrapper might log in somewhere. */
  void begin() throws IOException {
    String spec = call.classes().spec("python");
    boolean plain =
        spec.equals("auto")
            || (spec.startsWith("python", spec.lastIndexOf('/') + 1) && !spec.contains(" "));
    if (!plain || !call.policy().foreground() || call.typing()) {
      return;
    }
    byte[] bytes = call.invocation().caller().readInput();
    String start =
        new String(bytes, 0, Math.min(bytes.length, 1 << 16), StandardCharsets.ISO_8859_1);
    int marker = start.indexOf("python");
    String before = start.substring(0, Math.max(0, marker));
    boolean opensCode = before.endsWith("`") || before.endsWith("` ") || before.endsWith("{");
    // A shell section before it may be the one that makes its environment.
    boolean first = before.indexOf("```") >= before.length() - 4 || !before.contains("```");
    if (opensCode
        && first
        && !before.contains("sh}")
        && !before.contains("nosh")
        && !before.contains("nobash")
        && !before.contains("~~~")) {
      thread = Threads.start("head start", this);
    }
  }

  @Override
  public void run() {
    try {
      call.open("python").start();
    } catch (UsageError e) {
      // The evaluation comes to the same error, and reports it.
    }
  }

  @Override
  public void close() {
    if (thread != null) {
      Threads.join(thread, 0);
    }
  }
}
