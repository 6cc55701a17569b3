package jlit.cli;

import java.io.IOException;
import java.util.List;
import jlit.document.PendingMarker;
import jlit.evaluation.EvaluationOptions;
import jlit.evaluation.Rendering;
import jlit.evaluation.RunFailure;
import jlit.evaluation.Waiter;
import jlit.evaluation.Wrapping;
import jlit.host.Signals;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.session.Run;
import jlit.session.RunRecord;

/** Waits for one run and prints it: settled at the end, raw as it comes, or as JSON. */
final class RunPrinter implements Output.Listener {
  private final Call call;
  private final Output output;
  private final boolean streams;
  private volatile boolean broken;
  private volatile boolean midLine;

  RunPrinter(Call call, Output output, boolean streams) {
    this.call = call;
    this.output = output;
    this.streams = streams;
    if (streams) {
      call.console().hideProgress();
      output.follow(this);
    }
  }

  @Override
  public void accept(byte[] bytes, int offset, int length) {
    try {
      if (!broken && length > 0) {
        call.invocation().caller().out(bytes, offset, length);
        midLine = bytes[offset + length - 1] != '\n';
      }
    } catch (IOException e) {
      broken = true;
      call.invocation().caller().signals().raise(Signals.HUP);
    }
  }

  /** Returns the exit code. A run is {@code fresh} when this call started it. */
  int await(Run run, Waiter waiter, boolean fresh) throws IOException {
    EvaluationOptions policy = call.policy();
    Waiter.Ending ending = waiter.await(List.of(new Waiter.Item(run, 0, fresh)));
    output.unlisten(this);
    Outcome outcome = run.outcome();
    boolean pending = outcome == null && !policy.foreground();
    Rendering rendering = new Rendering(policy.figures(), null, call.console()::warn);
    String text =
        streams
            ? (midLine ? "\n" : "") + rendering.paths(output)
            : Wrapping.wrap(rendering.text(output), policy.textWidth());
    if (pending) {
      run.leavePending();
    }
    call.answer(
        () -> RunRecord.of(run, outcome, text),
        text + (pending ? PendingMarker.line(run.token()) : ""));
    int code = policy.pendingExit().orElse(0);
    if (!pending) {
      RunFailure failure = RunFailure.of(run, policy, ending);
      code = failure == null ? 0 : ExitCodes.of(failure.at(0));
      if (failure != null && failure.at(0).stops()) {
        call.console().warn(failure.message());
      }
    } else if (ending == Waiter.Ending.SIGNALLED) {
      call.console().warn(RunFailure.stillRunning(run));
    }
    return ending == Waiter.Ending.SIGNALLED || (ending == Waiter.Ending.DETACHED && !fresh)
        ? ExitCodes.ofSignal(waiter.lastSignal())
        : code;
  }
}
