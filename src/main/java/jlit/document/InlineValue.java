package jlit.document;

/** A Python expression, and the place in the prose that shows its value. */
public interface InlineValue {
  int line();

  String expression();

  Span span();

  /** The value as the document will hold it; refuses one that would break out of its place. */
  String written(String value);
}
