package jlit.interpreter.jupyter;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import jlit.interpreter.Display;
import jlit.interpreter.Failure;
import jlit.interpreter.Output;
import jlit.interpreter.Threads;
import jlit.json.Json;
import org.jspecify.annotations.Nullable;

/** One request to a kernel, and what comes back for it. */
final class Exchange {
  /** IPython's names for a cell hold a counter or a temporary path. */
  private static final Pattern CELL =
      Pattern.compile(
          "(?:Cell|Input) In ?\\[\\d+]|<ipython-input-[\\w-]+>|/\\S{0,200}/ipykernel_\\d+/\\d+\\.py");

  private static final Pattern LINE = Pattern.compile("<section>\"?, line (\\d+)|-> +(\\d+)");
  private static final Pattern ARTIST =
      Pattern.compile("(?s)\\[?<matplotlib\\.[^\n]* at 0x.*>]?|Text\\(.*\\)|<Axes(Subplot)?:.*>");

  private final Message request;
  private final Output output;
  private @Nullable Json reply;
  private boolean begun;
  private boolean idle;
  private boolean clearAtNextOutput;
  private @Nullable Failure failure;
  private @Nullable String value;

  Exchange(Message request, Output output) {
    this.request = request;
    this.output = output;
  }

  Message request() {
    return request;
  }

  synchronized @Nullable Json reply() {
    return reply;
  }

  /** Whether iopub has said anything of it. */
  synchronized boolean begun() {
    return begun;
  }

  /** Output may follow the reply; only "idle" says that there is no more. */
  synchronized boolean over() {
    return reply != null && idle;
  }

  synchronized @Nullable Failure failure() {
    return failure;
  }

  synchronized @Nullable String value() {
    return value;
  }

  /** Waits until the reply or the state changes. */
  synchronized void await(long millis) {
    if (!over()) {
      Threads.await(this, millis);
    }
  }

  void accept(Message message) {
    Json content = message.content();
    if (!message.channel().equals(Message.IOPUB) || message.type().equals("status")) {
      advance(message);
      return;
    }
    switch (message.type()) {
      case "stream" ->
          output()
              .write(
                  content.string("name").equals("stderr")
                      ? stable(content.string("text"))
                      : content.string("text"));
      case "execute_result", "display_data" ->
          show(content, message.type().equals("execute_result"));
      case "update_display_data" ->
          output.update(content.child("transient").string("display_id"), display(content));
      case "error" -> fail(content);
      case "clear_output" -> {
        clearAtNextOutput = content.flag("wait");
        if (!clearAtNextOutput) {
          output.clear();
        }
      }
      default -> {}
    }
  }

  private synchronized void advance(Message message) {
    if (message.channel().equals(Message.IOPUB)) {
      begun = true;
      idle |= message.content().string("execution_state").equals("idle");
    } else {
      reply = message.content();
    }
    notifyAll();
  }

  private Output output() {
    if (clearAtNextOutput) {
      output.clear();
      clearAtNextOutput = false;
    }
    return output;
  }

  private void show(Json content, boolean isValue) {
    String plain = content.child("data").string("text/plain");
    // What plotting calls return says nothing, and changes each time.
    if (!isValue || !ARTIST.matcher(plain).matches()) {
      output().display(content.child("transient").string("display_id"), display(content));
    }
    synchronized (this) {
      value = isValue ? plain : value;
    }
  }

  private static Display display(Json content) {
    Json data = content.child("data");
    Map<String, String> forms = new LinkedHashMap<>();
    Display.TYPES.stream()
        .filter(data::containsKey)
        .forEach(type -> forms.put(type, data.string(type) + String.join("", data.strings(type))));
    return new Display(forms);
  }

  private void fail(Json content) {
    String traceback = stable(Output.settled(String.join("\n", content.strings("traceback"))));
    Matcher line = LINE.matcher(traceback);
    int number =
        line.find(Math.max(0, traceback.lastIndexOf("Traceback (most recent")))
            ? Integer.parseInt(line.group(line.group(1) != null ? 1 : 2))
            : 0;
    Failure found = new Failure(content.string("ename"), stable(content.string("evalue")), number);
    output()
        .write(
            found.type().equals("SystemExit")
                ? ""
                : traceback.isEmpty() ? found.summary() + "\n" : traceback);
    synchronized (this) {
      failure = found;
    }
  }

  private static String stable(String text) {
    return CELL.matcher(text).replaceAll("<section>");
  }
}
