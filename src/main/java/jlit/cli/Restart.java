package jlit.cli;

import java.io.IOException;
import java.util.OptionalInt;
import jlit.session.Session;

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
    for (String className : call.classes().chosen(operand)) {
      Session old = call.sessions().live(call.id(className));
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
      call.sessions().stop(call.id(className));
      code = Math.max(code, Start.start(call, className, spec, exceptionExit));
    }
    return code;
  }
}
