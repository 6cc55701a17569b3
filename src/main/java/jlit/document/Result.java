package jlit.document;

import java.util.List;

/**
 * A block that receives a section's output.
 *
 * @param body the text between its markers
 * @param content the body as output: no prefix, LF line ends
 * @param match whether the content is a pattern for {@link Ellipsis}
 * @param prefix what its container puts before each line
 */
public record Result(
    int line,
    int lastLine,
    Span body,
    String content,
    String prefix,
    String lineEnd,
    Enclosure enclosure,
    boolean match) {

  /** The edits that make this result hold an output, which is empty or ends with LF. */
  public List<Edit> fill(String output) {
    return fill(output, content);
  }

  /** The same, when the result held {@code former} before a pending marker took its place. */
  public List<Edit> fill(String output, String former) {
    String safe = enclosure.escape(output);
    return hold(match && Ellipsis.matches(former, safe) ? former : safe);
  }

  /** The edits that put back a content that such a result has held. */
  public List<Edit> hold(String safe) {
    if (safe.equals(content)) {
      return List.of();
    }
    return enclosure.edits(this, safe, Texts.indent(safe, prefix, lineEnd));
  }
}
