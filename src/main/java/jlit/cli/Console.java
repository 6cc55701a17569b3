package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Objects;
import jlit.document.Notice;
import jlit.evaluation.Progress;
import jlit.host.Caller;
import jlit.host.Invocation;
import jlit.json.Json;

/** What a command prints: its output, its messages, and the progress line on a terminal. */
final class Console implements Progress {
  private final Caller caller;
  private final String file;
  private boolean printed;
  private boolean progressShown;
  private boolean progressWanted;

  Console(Invocation invocation) {
    this.caller = invocation.caller();
    this.file = Objects.requireNonNullElse(Settings.documentName(invocation), "<stdin>");
    this.progressWanted = caller.isTerminal(2) && !"dumb".equals(invocation.variable("TERM"));
  }

  /** The name of the piped document, in messages. */
  String file() {
    return file;
  }

  void print(String text) throws IOException {
    print(text.getBytes(UTF_8));
  }

  void print(byte[] bytes) throws IOException {
    printed = true;
    caller.out(bytes, 0, bytes.length);
  }

  void printJson(Json fields) throws IOException {
    print(Json.object().with("schema_version", 1).withAll(fields).text() + "\n");
  }

  boolean printed() {
    return printed;
  }

  void warn(String message) {
    err("jlit: " + message + "\n");
  }

  void notice(Notice notice) {
    err(notice.in(notice.line() == 0 ? "jlit" : file) + "\n");
  }

  void err(String text) {
    clear();
    caller.err(text);
  }

  /** For output that comes as it is made, which a progress line would break into. */
  void hideProgress() {
    progressWanted = false;
  }

  @Override
  public void show(int position, int count, int line, long millis) {
    if (progressWanted) {
      String place =
          line == 0
              ? "running"
              : "section at line " + line + " (" + position + " of " + count + ")";
      caller.err("\rjlit: " + place + ", " + millis / 1000 + " s\033[K");
      progressShown = true;
    }
  }

  @Override
  public void clear() {
    if (progressShown) {
      caller.err("\r\033[K");
      progressShown = false;
    }
  }
}
