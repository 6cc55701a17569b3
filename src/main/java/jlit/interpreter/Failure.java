package jlit.interpreter;

/**
 * An exception, or a failed command.
 *
 * @param line within the code, from 1; 0 when unknown
 */
public record Failure(String type, String message, int line) {
  public String summary() {
    if (type.isEmpty()) {
      return message;
    }
    String first = message.strip().lines().findFirst().orElse("");
    return first.isEmpty() ? type : type + ": " + first;
  }
}
