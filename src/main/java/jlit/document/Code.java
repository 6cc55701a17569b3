package jlit.document;

/**
 * The code of a section, dedented and with LF line ends.
 *
 * @param line the line of its opening marker
 * @param textLine the document's line that holds the first line of {@code text}
 * @param lastLine the line of its closing marker
 */
public record Code(
    String className, String text, int line, int textLine, int lastLine, SectionOptions options) {}
