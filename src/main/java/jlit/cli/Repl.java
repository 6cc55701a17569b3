package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import jlit.document.Texts;

/** A prompt on the live session. Each entry is a call of its own, so others can come between. */
final class Repl implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.CALLER,
        "Open a prompt on a session; Ctrl-D leaves it running.",
        "[CLASS]",
        "python by default.");
  }

  @Override
  public int run(Call call) throws IOException {
    String className = call.settings().operand("python");
    call.requireEnabled(className);
    ReplSession session = new ReplSession(call, className);
    int code = session.run("");
    if (code != 0) {
      return code;
    }
    Entries entries = new Entries(className);
    if (call.invocation().caller().isTerminal(0)) {
      return new Prompt(session, entries, call.invocation()).run();
    }
    for (String entry :
        entries.split(Texts.withLf(new String(call.invocation().caller().readInput(), UTF_8)))) {
      code = session.run(entry);
      if (code != 0) {
        break;
      }
    }
    return code;
  }
}
