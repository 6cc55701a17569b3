package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Hunk;
import jlit.document.Limits;
import jlit.document.Lines;
import jlit.document.Notice;
import jlit.document.Section;
import jlit.evaluation.EvaluationResult;
import jlit.evaluation.Problem;
import jlit.host.InputTooLarge;
import jlit.json.Json;
import org.jspecify.annotations.Nullable;

/** Hands an evaluated document to the caller: the text, its failures, and the cursor's new line. */
final class Delivery {
  private final Call call;
  private final @Nullable Path cursorFile;
  private final int cursorLine;

  /** Checks the options before anything runs. */
  Delivery(Call call) {
    this.call = call;
    String cursor = call.settings().text(Option.MAP_CURSOR);
    if (cursor != null && !cursor.matches("(?s)\\d{1,9}:\\d{1,9}:.+")) {
      throw call.settings().bad(Option.MAP_CURSOR, "LINE:COL:FILE");
    }
    cursorLine = cursor == null ? 0 : Integer.parseInt(cursor.split(":", 3)[0]);
    cursorFile =
        cursor == null ? null : call.settings().directory().resolve(cursor.split(":", 3)[2]);
  }

  int deliver(Document document, EvaluationResult evaluated) throws IOException {
    if (call.settings().flag(Option.JSON)) {
      call.console().printJson(json(document, evaluated));
    } else {
      call.console().err(report(call.console().file(), evaluated));
      call.console().print(written(call.console(), document, evaluated.edits()));
    }
    if (cursorFile != null) {
      Files.writeString(
          cursorFile, Integer.toString(document.lineAfter(evaluated.edits(), cursorLine)));
    }
    return ExitCodes.of(evaluated, call.policy().pendingExit());
  }

  /** The edited document, with a warning if its results have taken it past jlit's limits. */
  static byte[] written(Console console, Document document, List<Edit> edits) {
    byte[] bytes = document.bytesWith(edits);
    if (bytes.length > InputTooLarge.MOST_BYTES
        || (bytes.length > Limits.LINES
            && new Lines(Edit.apply(document.text(), edits)).count() > Limits.LINES)) {
      console.notice(
          new Notice(
              0,
              "with these results the document is too large for jlit to read again; lower --max-output"));
    }
    return bytes;
  }

  /** The failures, after the tracebacks that no result holds. */
  static String report(String file, EvaluationResult evaluated) {
    StringBuilder report = new StringBuilder();
    for (EvaluationResult.Unshown unshown : evaluated.unshown()) {
      report.append(unshown.failed() ? unshown.output() : "");
    }
    for (Notice failure : evaluated.problems().stream().map(Problem::notice).toList()) {
      report.append(failure.in(file)).append('\n');
    }
    return report.toString();
  }

  private static Json json(Document document, EvaluationResult evaluated) {
    return Json.object()
        .with("sections", evaluated.sections().stream().map(Section::number).toList())
        .with(
            "changes",
            Hunk.of(document.text(), evaluated.edits(), true).stream()
                .map(
                    hunk ->
                        Json.object()
                            .with("line", hunk.line())
                            .with("remove", hunk.removed().size())
                            .with("insert", hunk.added()))
                .toList())
        .with(
            "failures",
            evaluated.problems().stream().map(Problem::notice).toList().stream()
                .map(
                    failure ->
                        Json.object()
                            .with("line", failure.line())
                            .with("message", failure.message()))
                .toList())
        .with(
            "outputs",
            evaluated.unshown().stream()
                .map(
                    unshown ->
                        Json.object()
                            .with("line", unshown.section().line())
                            .with("output", unshown.output()))
                .toList())
        .with("pending", evaluated.pending());
  }
}
