package jlit.document;

import java.util.Locale;
import jlit.document.latex.Latex;
import jlit.document.latex.LatexSigns;
import jlit.document.markdown.Markdown;
import org.jspecify.annotations.Nullable;

/** The formats, and how a document's own is told. */
public enum Filetype {
  MARKDOWN,
  LATEX;

  Format format() {
    return this == MARKDOWN ? new Markdown() : new Latex();
  }

  /** The filetype that a file's extension stands for, if any. */
  public static @Nullable Filetype ofFile(String name) {
    int dot = name.lastIndexOf('.');
    return switch (dot < 0 ? "" : name.substring(dot + 1).toLowerCase(Locale.ROOT)) {
      case "md", "markdown", "mdown", "mkd", "rmd", "qmd" -> MARKDOWN;
      case "tex", "latex", "ltx" -> LATEX;
      default -> null;
    };
  }

  /**
   * The first line that only one format would have decides. It lies above every result, so no
   * output can change the answer.
   */
  static Filetype ofText(Lines lines, Markers markers) {
    LatexSigns latex = new LatexSigns(lines, markers);
    for (int line = 1; line <= lines.count(); line++) {
      if (Markdown.isSign(lines.get(line)) && !latex.insideVerbatim()) {
        return MARKDOWN;
      } else if (latex.isSign(line)) {
        return LATEX;
      }
    }
    return MARKDOWN;
  }
}
