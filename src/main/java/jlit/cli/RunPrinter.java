package jlit.cli;

import java.io.IOException;
import java.util.List;
import jlit.document.PendingMarker;
import jlit.evaluation.Evaluation;
import jlit.evaluation.Policy;
import jlit.evaluation.Rendering;
import jlit.evaluation.Verdict;
import jlit.evaluation.Waiter;
import jlit.evaluation.Wrapping;
import jlit.host.Signals;
import jlit.interpreter.Output;
import jlit.session.Run;

/** Waits for one run and prints its output, settled at the end or raw as it comes. */
final class RunPrinter {
  private final Call call;
  private final Output output;
  private final boolean streams;
  private volatile boolean listening = true;
  private volatile boolean midLine;

  RunPrinter(Call call, Output output) {
    this.call = call;
    this.output = output;
    this.streams = call.settings().flag(Option.STREAM);
    if (streams) {
      call.console().hideProgress();
      output.listen(this::stream);
    }
  }

  Output output() {
    return output;
  }

  private void stream(byte[] bytes, int offset, int length) {
    try {
      if (listening && length > 0) {
        call.invocation().caller().out(bytes, offset, length);
        midLine = bytes[offset + length - 1] != '\n';
      }
    } catch (IOException e) {
      listening = false;
      call.invocation().caller().signals().raise(Signals.HUP);
    }
  }

  /** Returns the exit code. */
  int await(Run run, Waiter waiter, boolean fresh) throws IOException {
    Policy policy = call.policy();
    Waiter.Ending ending = waiter.await(List.of(new Waiter.Item(run, 0, fresh)));
    listening = false;
    boolean pending = !run.done() && !policy.foreground();
    String text =
        !streams
            ? Wrapping.wrap(
                new Rendering(policy.figures(), null, call.console()::warn).text(output),
                policy.textWidth())
            : midLine ? "\n" : "";
    int code;
    if (pending) {
      call.console().print(text + PendingMarker.line(run.token()));
      code = policy.pendingExit().orElse(0);
    } else {
      Verdict verdict = Verdict.of(run, policy, ending);
      call.console().print(text);
      code = verdict.exitCode().orElse(0);
      if (verdict.exitCode().isPresent()) {
        call.console().warn(verdict.problem());
      }
    }
    if (pending && ending == Waiter.Ending.SIGNALLED) {
      call.console().warn(Evaluation.stillRunning(run));
    }
    return ending == Waiter.Ending.SIGNALLED ? waiter.signalCode() : code;
  }
}
