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
      if (operand.equals("all") && (call.sessions().live(id) == null || !call.enabled(className))) {
        continue;
      }
      call.requireEnabled(className);
      code = Math.max(code, restart(call, id));
    }
    return code;
  }

  static int restart(Call call, SessionId id) {
    Session old = call.sessions().live(id);
    String spec =
        old == null || call.classes().specGiven(id.className())
            ? call.classes().spec(id.className())
            : old.launch().spec();
    // For eval-code --fresh, the option is about that one run.
    boolean holds =
        call.settings().command().equals("restart") && call.policy().exceptionExit().isPresent();
    OptionalInt exceptionExit =
        holds
            ? call.policy().exceptionExit()
            : old != null ? old.exceptionExit() : OptionalInt.empty();
    call.engine().stop(id);
    return Start.start(call, id, spec, exceptionExit);
  }
}
