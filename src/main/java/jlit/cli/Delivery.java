package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jlit.document.Document;
import jlit.document.Notice;
import jlit.evaluation.Evaluated;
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

  int deliver(Document document, Evaluated evaluated) throws IOException {
    Console console = call.console();
    StringBuilder report = new StringBuilder();
    for (Evaluated.Unshown unshown : evaluated.unshown()) {
      report.append(unshown.failed() ? unshown.output() : "");
    }
    for (Notice failure : evaluated.failures()) {
      report.append(failure.in(console.file())).append('\n');
    }
    console.err(report.toString());
    console.print(document.bytesWith(evaluated.edits()));
    if (cursorFile != null) {
      Files.writeString(
          cursorFile, Integer.toString(document.lineAfter(evaluated.edits(), cursorLine)));
    }
    return evaluated.exitCode();
  }
}
