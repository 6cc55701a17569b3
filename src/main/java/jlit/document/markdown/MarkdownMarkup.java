package jlit.document.markdown;

import com.vladsch.flexmark.html2md.converter.FlexmarkHtmlConverter;
import com.vladsch.flexmark.util.data.MutableDataSet;
import java.util.Map;
import java.util.function.Consumer;
import jlit.document.Html;
import jlit.document.Markup;

/** Shows a display as Markdown, as an image, or as HTML that is converted to Markdown. */
final class MarkdownMarkup implements Markup {
  @Override
  public String show(Map<String, String> forms, Images images, Consumer<String> problems) {
    if (forms.containsKey("text/markdown")) {
      return forms.get("text/markdown");
    }
    String path = images.save(WEB_IMAGES);
    if (path != null) {
      return "![]("
          + path.replace("%", "%25")
              .replace(" ", "%20")
              .replace("(", "%28")
              .replace(")", "%29")
              .replace("#", "%23")
          + ")";
    }
    return forms.containsKey("text/html")
        ? fromHtml(forms.get("text/html"))
        : forms.getOrDefault("text/latex", "");
  }

  @Override
  public boolean needsEmptyLines() {
    return true;
  }

  private static String fromHtml(String html) {
    MutableDataSet options =
        new MutableDataSet()
            .set(FlexmarkHtmlConverter.SETEXT_HEADINGS, false)
            .set(FlexmarkHtmlConverter.OUTPUT_ATTRIBUTES_ID, false);
    return FlexmarkHtmlConverter.builder(options).build().convert(Html.plain(html).html());
  }
}
