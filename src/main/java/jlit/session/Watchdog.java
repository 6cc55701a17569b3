package jlit.session;

import jlit.interpreter.Interpreter;

/** Interrupts a run that has used up its time, and ends the interpreter if that does not help. */
record Watchdog(Run run, Interpreter interpreter) {

  void watch() {
    if (!run.awaitEnd(run.options().timeoutMillis()) && run.timeOut()) {
      run.session().cancel(run);
      if (!run.awaitEnd(Session.GRACE_MILLIS)) {
        interpreter.close();
      }
    }
  }
}
