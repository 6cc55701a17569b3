package jlit.cli;

import java.io.IOException;
import java.util.OptionalInt;
import jlit.session.Session;
import jlit.session.SessionId;

/** Replaces sessions by fresh ones. What the call does not set anew is kept from the old one. */
final class Restart implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST,
        "Replace a session by a fresh one.",
        "[CLASS]",
        "A class, or all that are running, the default.");
  }

  @Override
  public int run(Call call) throws IOException {
    String operand = call.settings().operand("all");
    int code = 0;
    for (SessionId id : call.chosenSessions()) {
      String className = id.className();
      Session old = call.sessions().live(id);
      if (operand.equals("all") && (old == null || !call.enabled(className))) {
        continue;
      }
      call.requireEnabled(className);
      String spec =
          old == null || call.classes().specGiven(className)
              ? call.classes().spec(className)
              : old.launch().spec();
      OptionalInt exceptionExit =
          old == null ? call.policy().exceptionExit() : call.policy().exceptionExit(old);
      call.sessions().stop(id);
      code = Math.max(code, Start.start(call, id, spec, exceptionExit));
    }
    return code;
  }
}
