package jlit.cli;

import java.io.IOException;
import jlit.document.Encoding;
import jlit.document.Texts;
import jlit.evaluation.Waiter;
import jlit.interpreter.Request;
import jlit.session.Run;

/** Runs code that is in no document. */
final class EvalCode implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST,
        "Run stdin as one section, and print its output.",
        "[CLASS]",
        "python by default.");
  }

  @Override
  public int run(Call call) throws IOException {
    String className = call.settings().operand("python");
    call.requireEnabled(className);
    byte[] bytes = call.invocation().caller().readInput();
    String code =
        Texts.dedent(Texts.withLf(Encoding.of(bytes, call.settings().charset()).decode(bytes)));
    Waiter waiter = call.waiter();
    if (waiter.signalled()) {
      return waiter.signalCode();
    }
    RunPrinter printer = new RunPrinter(call, call.newOutput(className));
    Run run =
        call.submit(
            call.open(className), new Request(call.policy().kind(), code), printer.output());
    return printer.await(run, waiter, true);
  }
}
