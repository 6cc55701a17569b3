package jlit.document;

/** A document syntax. */
public interface Format {
  /** Finds the sections; throws a {@link Refusal} when it would be unsafe to fill their results. */
  Outline parse(Lines lines, Markers markers);

  /** A new result that holds an output, as the lines to put after the code. */
  String newResult(Lines lines, Code code, String output);
}
