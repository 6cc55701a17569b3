package jlit.evaluation;

import java.math.BigDecimal;
import java.util.OptionalInt;
import jlit.interpreter.Outcome;
import jlit.session.Run;

/**
 * What the end of one run means for the call.
 *
 * @param trailer the line of jlit's own that follows the output, or nothing
 * @param exitCode present when the call stops here
 * @param problem what to tell on stderr, or nothing
 */
public record Verdict(String trailer, OptionalInt exitCode, String problem) {
  private static final Verdict FINE = new Verdict("", OptionalInt.empty(), "");
  private static final int TIMEOUT_EXIT = 124;

  /** For a run that has ended, or one that the call gives up on together with its interpreter. */
  public static Verdict of(Run run, Policy policy, Waiter.Ending ending) {
    Outcome outcome = run.outcome();
    if (outcome != null && !run.failed()) {
      return FINE;
    } else if (outcome == null) {
      String cause =
          ending == Waiter.Ending.TIMED_OUT ? "timed out" : "still running after the interrupt";
      return stop(
          cause + ", so the interpreter was ended", policy.pendingExit().orElse(TIMEOUT_EXIT));
    }
    String timeout =
        "timed out after "
            + BigDecimal.valueOf(run.terms().timeoutMillis(), 3)
                .stripTrailingZeros()
                .toPlainString()
            + " s";
    if (outcome.status() == Outcome.Status.DIED) {
      return run.timedOut()
          ? stop(
              timeout + " and ignored the interrupt, so the interpreter was ended",
              policy.exceptionExit(run.session()).orElse(TIMEOUT_EXIT))
          : stop(outcome.summary(), outcome.code());
    }
    String problem =
        run.timedOut()
            ? timeout
            : outcome.status() == Outcome.Status.OK
                ? "the section is marked raises, but did not fail"
                : outcome.summary();
    boolean untold =
        run.timedOut() || (outcome.failure() == null && outcome.status() != Outcome.Status.EXITED);
    String trailer = untold ? "jlit: " + problem + "\n" : "";
    OptionalInt code =
        outcome.status() == Outcome.Status.EXITED
            ? OptionalInt.of(outcome.code())
            : policy.exceptionExit(run.session());
    if (code.isPresent() && ending != Waiter.Ending.SIGNALLED) {
      return new Verdict(
          trailer + "jlit: stopped with exit code " + code.getAsInt() + "\n", code, problem);
    }
    return new Verdict(trailer, OptionalInt.empty(), problem);
  }

  private static Verdict stop(String problem, int code) {
    return new Verdict(
        "jlit: " + problem.lines().findFirst().orElse("") + "\n", OptionalInt.of(code), problem);
  }
}
