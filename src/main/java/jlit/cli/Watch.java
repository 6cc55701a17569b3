package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import jlit.cli.files.DocumentFile;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Notice;
import jlit.document.Refusal;
import jlit.document.Section;
import jlit.document.Span;
import jlit.evaluation.Evaluated;
import jlit.evaluation.Evaluation;
import jlit.evaluation.Staleness;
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

  /** The file as it was last evaluated, whether or not that could be written. */
  private @Nullable Document evaluated;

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
    Call call = parent.forFile(path, new Console(name, parent.console()::err), parent.sessions());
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
      List<Section> stale =
          document.sections().stream().filter(Staleness.test(document.sections(), call)).toList();
      Waiter current = new Waiter(call.policy(), console);
      waiter = current;
      Evaluated result =
          new Evaluation(document, call, call.policy(), current, console::notice).evaluate(stale);
      console.err(Delivery.report(console.file(), result));
      List<Edit> edits = new ArrayList<>(result.edits());
      for (Section section :
          document.sections().subList(0, document.sections().size() - stale.size())) {
        restore(call, section, edits);
      }
      byte[] fresh = document.bytesWith(edits);
      evaluated = call.parse(fresh, console.file(), warning -> {});
      if (!result.signalled()) {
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

  /** An editor that has not read the file again saves old results over the new ones. */
  private void restore(Call call, Section section, List<Edit> edits) {
    Document last = evaluated;
    if (last == null || section.number() > last.sections().size() || !call.runs(section)) {
      return;
    }
    Section known = last.sections().get(section.number() - 1);
    for (int i = 0; i < Math.min(section.results().size(), known.results().size()); i++) {
      edits.addAll(
          section.results().get(i).match()
              ? List.of()
              : section.results().get(i).hold(known.results().get(i).content()));
    }
    for (int i = 0; i < Math.min(section.values().size(), known.values().size()); i++) {
      Span span = known.values().get(i).span();
      edits.add(
          new Edit(
              section.values().get(i).span(), last.text().substring(span.start(), span.end())));
    }
  }
}
