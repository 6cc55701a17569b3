package jlit.document;

/**
 * How a section's figures are shown.
 *
 * @param width a number with a unit or a percent sign, such as 8cm or 50%; empty for its own size
 * @param caption plain text; empty for none
 */
public record FigureOptions(String width, String caption) {
  public static final FigureOptions NONE = new FigureOptions("", "");
}
