package jlit.cli;

import java.io.IOException;
import java.util.List;
import jlit.document.Texts;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.session.Run;
import jlit.session.Session;

/** Completion from the live namespace. */
final class Complete implements Command {
  private static final long MILLIS = 3000;

  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST_IF_RUNNING,
        "Print the names that could complete a text.",
        "TEXT [CLASS]",
        "The text before the cursor, and the class, python by default.");
  }

  @Override
  public int run(Call call) throws IOException {
    List<String> operands = call.settings().operands();
    String className = call.classes().checked(operands.size() > 1 ? operands.get(1) : "python");
    Session session = call.sessions().live(call.id(className));
    if (session == null || session.active() != null) {
      throw new IOException("the " + className + " session is " + Status.state(session));
    }
    Run run =
        call.submit(session, new Request(Request.Kind.COMPLETE, operands.get(0)), new Output(1));
    call.waiter().settle(List.of(run), MILLIS);
    session.cancel(run);
    Outcome outcome = run.outcome();
    call.console()
        .print(outcome == null || outcome.value() == null ? "" : Texts.terminated(outcome.value()));
    return 0;
  }
}
