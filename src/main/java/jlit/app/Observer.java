package jlit.app;

import jlit.document.Notice;
import jlit.evaluation.Progress;
import jlit.host.Signals;

/** A front end, as the application sees it while a call is under way. */
public interface Observer extends Progress {
  /** For a question whose warnings would only distract. */
  Observer NONE =
      new Observer() {
        @Override
        public void notice(Notice notice) {}

        @Override
        public Signals signals() {
          return new Signals();
        }
      };

  /** Receives a warning. Its line is 0 when it is about no place in the document. */
  void notice(Notice notice);

  /** The signals that interrupt the call. */
  Signals signals();

  default void warn(String message) {
    notice(new Notice(0, message));
  }
}
