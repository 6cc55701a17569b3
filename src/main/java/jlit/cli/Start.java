package jlit.cli;

import java.io.IOException;
import java.util.List;
import java.util.OptionalInt;
import jlit.evaluation.EvaluationOptions;
import jlit.evaluation.Waiter;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;

/** Starts sessions ahead of their first use. */
final class Start implements Command {
  static final String CLASS_OR_ALL = "A class, or all, the default.";

  @Override
  public Usage usage() {
    return new Usage(Place.HOST, "Start a session.", "[CLASS]", CLASS_OR_ALL);
  }

  @Override
  public int run(Call call) throws IOException {
    String operand = call.settings().operand("all");
    int code = 0;
    for (String className : call.classes().chosen(operand)) {
      if (operand.equals("all") && !call.enabled(className)) {
        continue;
      }
      call.requireEnabled(className);
      if (call.sessions().live(call.id(className)) != null) {
        call.console()
            .warn(
                "the "
                    + className
                    + " session is already running; `jlit restart "
                    + className
                    + "` replaces it");
        code = 1;
      } else {
        code =
            Math.max(
                code,
                start(
                    call,
                    call.id(className),
                    call.classes().spec(className),
                    call.policy().exceptionExit()));
      }
    }
    return code;
  }

  /** Returns when the interpreter has answered. */
  static int start(Call call, SessionId id, String spec, OptionalInt exceptionExit) {
    Waiter waiter = call.waiter();
    Session session = call.open(id, call.classes().launch(id.className(), spec), exceptionExit);
    Run run = call.submit(session, new Request(Request.Kind.SECTION, ""), new Output(0));
    waiter.settle(List.of(run), EvaluationOptions.FOREVER);
    Outcome outcome = run.outcome();
    if (outcome != null && !outcome.fatal()) {
      return 0;
    }
    call.sessions().stop(session.id());
    if (outcome == null) {
      return ExitCodes.ofSignal(waiter.lastSignal());
    }
    call.console().warn(outcome.summary());
    return 1;
  }
}
