package jlit.document;

import java.util.List;

/**
 * A block that receives a section's output.
 *
 * @param body the text between its markers
 * @param content the body as output: no prefix, LF line ends
 * @param prefix what its container puts before each line
 */
public record Result(
    int line,
    int lastLine,
    Span body,
    String content,
    String prefix,
    String lineEnd,
    Enclosure enclosure) {

  /** The edits that make this result hold an output, which is empty or ends with LF. */
  public List<Edit> fill(String output) {
    String safe = enclosure.escape(output);
    if (safe.equals(content)) {
      return List.of();
    }
    return enclosure.edits(this, safe, Texts.indent(safe, prefix, lineEnd));
  }
}
