package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import jlit.app.Engine;
import jlit.cli.files.DocumentFile;
import jlit.document.Document;
import jlit.document.Notice;
import jlit.document.Refusal;
import jlit.evaluation.EvaluationResult;
import jlit.evaluation.Evaluator;
import jlit.evaluation.Waiter;
import jlit.host.Errors;
import org.jspecify.annotations.Nullable;

/** Evaluates a file at each save, from its first changed section on. */
final class Watch implements Command {
  /** Looking at the file works alike everywhere, and whichever way an editor saves. */
  private static final long POLL_MILLIS = 100;

  private final Semaphore signalled = new Semaphore(0);
  private volatile int signal;
  private volatile @Nullable Waiter waiter;

  @Override
  public Usage usage() {
    return new Usage(
        Place.CALLER,
        "Update a file at each save, from its first changed section on.",
        "FILE",
        "The document.");
  }

  @Override
  public int run(Call parent) throws IOException {
    String name = parent.settings().operand("");
    Path path = parent.settings().locate(name);
    if (!Files.isRegularFile(path)) {
      throw new IOException(name + ": not a file");
    }
    try (Engine engine = Engine.remembering()) {
      return watch(
          parent, parent.forFile(path, new Console(name, parent.console()::err), engine), path);
    }
  }

  private int watch(Call parent, Call call, Path path) throws IOException {
    parent.invocation().caller().signals().listen(this::signal);
    byte[] handled = null;
    String stamp = "";
    boolean settling = false;
    do {
      // A save is acted on once the file has stood still for one look.
      String now = stamp(path);
      if (now.equals(stamp) && settling && Files.isRegularFile(path)) {
        DocumentFile file = new DocumentFile(path);
        handled = Arrays.equals(file.bytes(), handled) ? handled : update(call, file);
      }
      settling = !now.equals(stamp);
      stamp = now;
    } while (!awaitSignal());
    return 128 + signal;
  }

  private static String stamp(Path path) {
    try {
      return Files.readAttributes(path, "unix:ctime,lastModifiedTime,size,ino").toString();
    } catch (IOException e) {
      return "";
    }
  }

  private void signal(int number) {
    signal = number;
    signalled.release();
    Waiter current = waiter;
    if (current != null) {
      current.signal(number);
    }
  }

  private boolean awaitSignal() {
    try {
      return signalled.tryAcquire(POLL_MILLIS, TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      return true;
    }
  }

  /** Returns the bytes that need no further evaluation. */
  private byte @Nullable [] update(Call call, DocumentFile file) {
    Console console = call.console();
    try {
      Document document = call.parse(file.bytes(), console.file(), console::notice);
      Waiter current = new Waiter(call.policy(), console);
      waiter = current;
      EvaluationResult result =
          new Evaluator(document, call, call.policy(), current, console::notice).refresh();
      console.err(Delivery.report(console.file(), result));
      byte[] fresh = document.bytesWith(result.edits());
      if (result.signal().isEmpty()) {
        file.replace(fresh);
        console.err(
            console.file()
                + ": ran "
                + result.sections().size()
                + " of "
                + document.sections().size()
                + " sections\n");
      }
      return fresh;
    } catch (Refusal e) {
      console.notice(e.notice());
    } catch (IOException e) {
      console.notice(new Notice(0, "not written: " + Errors.reason(e)));
    }
    return null;
  }
}
