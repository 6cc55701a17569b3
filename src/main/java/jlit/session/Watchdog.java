package jlit.session;

import jlit.interpreter.Interpreter;

/** Interrupts a run that has used up its time, and ends the interpreter if that does not help. */
record Watchdog(Run run, Interpreter interpreter) {
  private static final long GRACE_MILLIS = 3000;

  void watch() {
    if (!run.awaitEnd(run.terms().timeoutMillis())) {
      run.timeOut();
      run.session().cancel(run);
      if (!run.awaitEnd(GRACE_MILLIS)) {
        interpreter.close();
      }
    }
  }
}
