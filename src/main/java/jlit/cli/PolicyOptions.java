package jlit.cli;

import java.util.Locale;
import java.util.OptionalInt;
import jlit.evaluation.EvaluationOptions;
import jlit.interpreter.Request;

/** Reads the options that say how a call waits, and what it makes of the outcomes. */
record PolicyOptions(Settings settings) {
  EvaluationOptions policy() {
    String[] timeouts = settings.text(Option.TIMEOUT, "inf").split(",", -1);
    if (timeouts.length > 2) {
      throw settings.bad(Option.TIMEOUT, "A or A,B");
    }
    settings.exclude(Option.PROPAGATE_SIGINT, Option.DETACH_ON_SIGINT);
    return new EvaluationOptions(
        !settings.isForFile()
            ? settings.exitCode(Option.EXCEPTION_EXIT)
            : OptionalInt.of(settings.exitCode(Option.EXCEPTION_EXIT).orElse(1)),
        settings.exitCode(Option.PENDING_EXIT),
        millis(timeouts[0]),
        millis(timeouts[timeouts.length - 1]),
        settings.flag(Option.PROPAGATE_SIGINT) && !settings.isGiven(Option.DETACH_ON_SIGINT)
            ? EvaluationOptions.OnSigint.PROPAGATE
            : settings.flag(Option.DETACH_ON_SIGINT)
                ? EvaluationOptions.OnSigint.DETACH
                : EvaluationOptions.OnSigint.STOP,
        settings.isForFile() || settings.flag(Option.FOREGROUND),
        switch (settings.text(Option.ECHO, "last")) {
          case "last" -> Request.Kind.SECTION;
          case "all" -> Request.Kind.ECHO_ALL;
          default -> throw settings.bad(Option.ECHO, "last or all");
        },
        maxOutput(),
        settings.number(Option.RESULT_TEXTWIDTH, Integer.MAX_VALUE).orElse(0),
        settings.flag(Option.INSERT_RESULTS),
        settings.figures());
  }

  private long millis(String seconds) {
    try {
      double value =
          seconds.strip().equalsIgnoreCase("inf")
              ? Double.POSITIVE_INFINITY
              : Double.parseDouble(seconds);
      if (value >= 0) {
        return Math.min(EvaluationOptions.FOREVER, (long) Math.ceil(value * 1000));
      }
    } catch (NumberFormatException e) {
      // Told below.
    }
    throw settings.bad(Option.TIMEOUT, "seconds or inf");
  }

  private long maxOutput() {
    String size = settings.text(Option.MAX_OUTPUT, "1M").toUpperCase(Locale.ROOT);
    int power = "KMG".indexOf(size.charAt(size.length() - 1)) + 1;
    try {
      long count = Long.parseLong(size.substring(0, size.length() - Math.min(1, power)));
      if (count >= 0) {
        return Math.multiplyExact(count, 1L << (10 * power));
      }
    } catch (NumberFormatException | ArithmeticException e) {
      // Told below.
    }
    throw settings.bad(Option.MAX_OUTPUT, "a number of bytes, such as 4096 or 2M");
  }
}
