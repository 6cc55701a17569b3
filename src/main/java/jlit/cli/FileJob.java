package jlit.cli;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import jlit.app.Engine;
import jlit.cli.files.DocumentFile;
import jlit.cli.files.Finding;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Hunk;
import jlit.document.Notice;
import jlit.document.Refusal;
import jlit.evaluation.EvaluationResult;
import jlit.evaluation.Evaluator;
import jlit.evaluation.Problem;
import jlit.evaluation.Waiter;
import jlit.host.Errors;
import jlit.host.InputTooLarge;
import jlit.host.Signals;

/** Updates, checks or clears one file, with interpreters of its own. */
final class FileJob {
  private final Call parent;
  private final InPlace.Mode mode;
  private final String name;
  private final Path path;
  private final boolean needsResults;
  private final StringBuilder messages = new StringBuilder();
  private final Signals signals = new Signals();
  private final List<Notice> failures = new ArrayList<>();
  private final List<Notice> changes = new ArrayList<>();
  private String diff = "";

  /** With {@code needsResults}, a document that has no result and no inline value is left out. */
  FileJob(Call parent, InPlace.Mode mode, String name, Path path, boolean needsResults) {
    this.parent = parent;
    this.mode = mode;
    this.name = name;
    this.path = path;
    this.needsResults = needsResults;
  }

  boolean needsResults() {
    return needsResults;
  }

  void signal(int number) {
    signals.raise(number);
  }

  /** Empty for a file that is left out. */
  Optional<Finding> run() {
    long start = System.nanoTime();
    OptionalInt code;
    try (Engine engine = Engine.temporary()) {
      code = work(parent.forFile(path, new Console(name, messages::append), engine));
    } catch (Refusal e) {
      code = fail(2, e.notice());
    } catch (UsageError e) {
      code = fail(2, new Notice(0, String.valueOf(e.getMessage())));
    } catch (IOException e) {
      code = fail(e instanceof InputTooLarge ? 2 : 1, new Notice(0, Errors.reason(e)));
    } catch (RuntimeException | VirtualMachineError e) {
      code = fail(1, new Notice(0, Errors.describe(e)));
    }
    long millis = (System.nanoTime() - start) / 1_000_000;
    return code.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new Finding(
                name, code.getAsInt(), failures, changes, diff, messages.toString(), millis));
  }

  private OptionalInt fail(int code, Notice cause) {
    failures.add(cause);
    messages.append(cause.in(name)).append('\n');
    return OptionalInt.of(code);
  }

  private OptionalInt work(Call call) throws IOException {
    DocumentFile file = new DocumentFile(path);
    if (needsResults && !mentionsResults(file.bytes())) {
      return OptionalInt.empty();
    }
    Document document = call.parse(file.bytes(), name, call.console()::notice);
    if (needsResults && !document.holdsResults()) {
      return OptionalInt.empty();
    } else if (mode == InPlace.Mode.CLEAR) {
      return write(
          call,
          file,
          document,
          new Evaluator(
                  document,
                  call,
                  call.policy(),
                  new Waiter(call.policy(), call.console()),
                  call.console()::notice)
              .clear()
              .edits(),
          0);
    }
    Waiter waiter = new Waiter(call.policy(), call.console());
    signals.listen(waiter::signal);
    EvaluationResult evaluated =
        new Evaluator(document, call, call.policy(), waiter, call.console()::notice)
            .evaluate(document.sections());
    failures.addAll(evaluated.problems().stream().map(Problem::notice).toList());
    messages.append(Delivery.report(name, evaluated));
    if (evaluated.signal().isPresent()) {
      return fail(
          ExitCodes.of(evaluated, call.policy().pendingExit()),
          new Notice(0, "interrupted, and left as it was"));
    } else if (mode == InPlace.Mode.UPDATE) {
      return write(
          call,
          file,
          document,
          evaluated.edits(),
          ExitCodes.of(evaluated, call.policy().pendingExit()));
    }
    noteChanges(document, evaluated.comparedEdits());
    changes.forEach(call.console()::notice);
    diff = changes.isEmpty() ? "" : Diff.unified(name, document.lines(), evaluated.comparedEdits());
    return OptionalInt.of(ExitCodes.of(evaluated, call.policy().pendingExit()));
  }

  /** An ordinary page is not even parsed, so that a flaw in it fails nothing. */
  private static boolean mentionsResults(byte[] bytes) {
    String text = new String(bytes, StandardCharsets.ISO_8859_1).replace("\0", "");
    return Pattern.compile(
            "(?i)(```|~~~)[^\\r\\n]{0,200}?result|result[ \\t]*(}|-->)|%[ \\t]*l?result|\\\\l\\w{0,64}inline|linline")
        .matcher(text)
        .find();
  }

  private OptionalInt write(
      Call call, DocumentFile file, Document document, List<Edit> edits, int code) {
    try {
      file.replace(Delivery.written(call.console(), document, edits));
    } catch (IOException e) {
      return fail(code == 0 ? 1 : code, new Notice(0, "not written: " + Errors.reason(e)));
    }
    noteChanges(document, edits);
    messages.append(
        edits.isEmpty() ? "" : name + (mode == InPlace.Mode.CLEAR ? ": cleared\n" : ": updated\n"));
    return OptionalInt.of(code);
  }

  private void noteChanges(Document document, List<Edit> edits) {
    for (Hunk hunk : Hunk.of(document.text(), edits, false)) {
      changes.add(new Notice(hunk.line(), "this result is out of date"));
    }
  }
}
