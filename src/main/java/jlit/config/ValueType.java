package jlit.config;

import java.util.List;

/** Turns the text of an option into its value. */
interface ValueType<T> {
  /**
   * Throws an IllegalArgumentException when the text is not valid.
   *
   * @param texts empty when the option is unset, and at most one unless it is repeatable
   */
  T parse(List<String> texts);

  /** Describes a valid text, to follow "takes" in a message. */
  String wanted();

  /** Whether each use adds to the earlier ones. Otherwise the last use wins. */
  default boolean isRepeatable() {
    return false;
  }
}
