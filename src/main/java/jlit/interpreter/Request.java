package jlit.interpreter;

/** What an interpreter is asked to do with a text. */
public record Request(Kind kind, String code) {
  public enum Kind {
    /** Run it, and show the value of its last expression. */
    SECTION,
    /** Run it, and show the value of each top-level expression. */
    ECHO_ALL,
    /** Evaluate an expression; the outcome's value is its plain text. */
    VALUE,
    /** The outcome's value lists, a line each, the words that could replace the last one. */
    COMPLETE
  }
}
