package jlit.evaluation;

/** Shows a person that a call is still at work. By default it shows nothing. */
public interface Progress {
  /** The position counts from 1; the line is 0 for code that is in no document. */
  default void show(int position, int count, int line, long millis) {}

  default void clear() {}

  /** Receives the runs of an evaluation when they have been queued. */
  default void submitted(Submission submission) {}
}
