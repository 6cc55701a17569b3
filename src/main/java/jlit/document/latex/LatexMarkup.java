package jlit.document.latex;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import jlit.document.Html;
import jlit.document.Markup;
import org.jsoup.nodes.Element;

/** Shows a display as LaTeX, as an image, or as a tabular that is made from an HTML table. */
final class LatexMarkup implements Markup {
  private static final List<String> TEX_IMAGES =
      List.of("application/pdf", "image/png", "image/jpeg");

  @Override
  public String show(Map<String, String> forms, Images images, Consumer<String> problems) {
    if (forms.containsKey("text/latex")) {
      return forms.get("text/latex");
    }
    String path = images.save(TEX_IMAGES);
    if (path != null) {
      return "\\includegraphics{" + path + "}";
    }
    path = images.save(WEB_IMAGES);
    if (path != null) {
      problems.accept("pdflatex cannot take the SVG image " + path + "; display it as PNG or PDF");
      return "% " + path;
    }
    return forms.containsKey("text/html") ? tabular(forms.get("text/html")) : "";
  }

  @Override
  public boolean needsEmptyLines() {
    return false;
  }

  /** The first table; empty when there is none. */
  private static String tabular(String html) {
    StringBuilder rows = new StringBuilder();
    int columns = 0;
    for (Element row :
        Html.plain(html).select("table").stream()
            .limit(1)
            .flatMap(table -> table.select("tr").stream())
            .toList()) {
      columns = Math.max(columns, row.childrenSize());
      rows.append(
          row.children().stream()
              .map(cell -> escape(cell.text()))
              .collect(Collectors.joining(" & "))
              .strip());
      rows.append(row.parents().is("thead") ? " \\\\ \\hline\n" : " \\\\\n");
    }
    return columns == 0
        ? ""
        : "\\begin{tabular}{l" + "r".repeat(columns - 1) + "}\n" + rows + "\\end{tabular}\n";
  }

  private static String escape(String text) {
    return Pattern.compile("[\\\\&%$#_{}~^<>|\\[]")
        .matcher(text)
        .replaceAll(
            found ->
                "&%$#_{}".contains(found.group())
                    ? "\\\\$0"
                    : "\\\\texttt{\\\\symbol{" + (int) found.group().charAt(0) + "}}");
  }
}
