package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Objects;
import java.util.function.Consumer;
import jlit.document.Notice;
import jlit.evaluation.Progress;
import jlit.host.Caller;
import jlit.host.Invocation;
import jlit.json.Json;
import org.jspecify.annotations.Nullable;

/** What a command prints: its output, its messages, and the progress line on a terminal. */
final class Console implements Progress {
  private final @Nullable Caller caller;
  private final Consumer<String> errors;
  private final String file;
  private boolean printed;
  private boolean progressShown;
  private boolean progressWanted;

  Console(Invocation invocation) {
    this.caller = invocation.caller();
    this.errors = caller::err;
    this.file = Objects.requireNonNullElse(Settings.documentName(invocation), "<stdin>");
    this.progressWanted = caller.isTerminal(2) && !"dumb".equals(invocation.variable("TERM"));
  }

  /** For one of several files: it has only messages, and those go where the command says. */
  Console(String file, Consumer<String> errors) {
    this.caller = null;
    this.errors = errors;
    this.file = file;
  }

  /** The name of the document, in messages. */
  String file() {
    return file;
  }

  void print(String text) throws IOException {
    print(text.getBytes(UTF_8));
  }

  void print(byte[] bytes) throws IOException {
    printed = true;
    requireNonNull(caller).out(bytes, 0, bytes.length);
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
    err(notice.in(notice.line() == 0 && caller != null ? "jlit" : file) + "\n");
  }

  void err(String text) {
    clear();
    errors.accept(text);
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
      errors.accept("\rjlit: " + place + ", " + millis / 1000 + " s\033[K");
      progressShown = true;
    }
  }

  @Override
  public void clear() {
    if (progressShown) {
      errors.accept("\r\033[K");
      progressShown = false;
    }
  }
}
