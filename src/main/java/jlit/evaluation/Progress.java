package jlit.evaluation;

/** Shows a person that a call is still at work. */
public interface Progress {
  /** The position counts from 1; the line is 0 for code that is in no document. */
  void show(int position, int count, int line, long millis);

  void clear();
}
