package jlit.evaluation;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jlit.document.Filetype;
import jlit.interpreter.Display;
import jlit.interpreter.Output;
import org.jspecify.annotations.Nullable;

/**
 * Picks the form of each display that a result can take.
 *
 * @param raw the format in which the result is read as part of the page; null if it is shown as
 *     code
 * @param problems told of an image that cannot be saved or shown
 */
public record Rendering(Figures figures, @Nullable Filetype raw, Consumer<String> problems) {
  private static final List<String> WEB_IMAGES =
      List.of("image/png", "image/jpeg", "image/svg+xml");
  private static final List<String> TEX_IMAGES =
      List.of("application/pdf", "image/png", "image/jpeg");

  /** Marks where Markdown needs an empty line, to part a table or an image from the text around. */
  private static final String GAP = "\2";

  public String text(Output output) {
    String text = output.text(this::render);
    return text.contains(GAP)
        ? text.replaceAll("^\\x02+|\\x02+\n?\\z", "").replaceAll("\\x02+", "\n")
        : text;
  }

  /** The paths of an output's images alone, a line each. */
  public String paths(Output output) {
    return output.displays().stream()
        .filter(display -> WEB_IMAGES.stream().anyMatch(display.forms()::containsKey))
        .map(this::render)
        .collect(Collectors.joining());
  }

  private String render(Display display) {
    try {
      if (raw == null) {
        String path = image(display, WEB_IMAGES);
        return path == null ? display.plain() : path + "\n";
      }
      return raw == Filetype.LATEX ? latex(display) : GAP + markdown(display) + GAP;
    } catch (IOException e) {
      problems.accept(
          "cannot save a figure in "
              + figures.directory()
              + ": "
              + (e instanceof FileSystemException failure && failure.getReason() == null
                  ? "it is no directory that can be written"
                  : e.getMessage()));
      return display.plain();
    }
  }

  private String markdown(Display display) throws IOException {
    Map<String, String> forms = display.forms();
    if (forms.containsKey("text/markdown")) {
      return block(forms.get("text/markdown"));
    }
    String path = image(display, WEB_IMAGES);
    if (path != null) {
      return "![]("
          + path.replace("%", "%25")
              .replace(" ", "%20")
              .replace("(", "%28")
              .replace(")", "%29")
              .replace("#", "%23")
          + ")\n";
    }
    String converted =
        forms.containsKey("text/html")
            ? Html.toMarkdown(forms.get("text/html"))
            : forms.getOrDefault("text/latex", "");
    return converted.isBlank() ? display.plain() : block(converted);
  }

  private String latex(Display display) throws IOException {
    Map<String, String> forms = display.forms();
    if (forms.containsKey("text/latex")) {
      return block(forms.get("text/latex"));
    }
    String path = image(display, TEX_IMAGES);
    if (path != null) {
      return "\\includegraphics{" + path + "}\n";
    }
    path = image(display, WEB_IMAGES);
    if (path != null) {
      problems.accept("pdflatex cannot take the SVG image " + path + "; display it as PNG or PDF");
      return "% " + path + "\n";
    }
    String table = forms.containsKey("text/html") ? Html.tableToLatex(forms.get("text/html")) : "";
    return table.isEmpty() ? display.plain() : table;
  }

  private static String block(String text) {
    return Output.settled(text.strip());
  }

  private @Nullable String image(Display display, List<String> types) throws IOException {
    for (String type : types) {
      String data = display.forms().get(type);
      if (data != null) {
        return figures.save(type, data);
      }
    }
    return null;
  }
}
