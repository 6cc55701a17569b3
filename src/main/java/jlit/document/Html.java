package jlit.document;

import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;

/** Simplifies the HTML of a display, so that a format can convert it. */
public final class Html {
  private Html() {}

  /** Without what only a browser uses, and with tables as plain grids under one row of headings. */
  public static Element plain(String html) {
    Element body = Jsoup.parseBodyFragment(html).body();
    body.select("style, script").remove();
    for (Element table : body.select("table")) {
      List<Element> rows = table.select("tr");
      for (int r = 0; r < rows.size(); r++) {
        for (int c = 0; c < rows.get(r).childrenSize(); c++) {
          Element cell = rows.get(r).child(c);
          if (r + 1 < rows.size() && span(cell, "rowspan") > 1) {
            Element below = new Element("td").attr("rowspan", "" + (span(cell, "rowspan") - 1));
            rows.get(r + 1)
                .insertChildren(
                    c < rows.get(r + 1).childrenSize()
                        ? rows.get(r + 1).child(c).siblingIndex()
                        : -1,
                    below);
          }
          if (span(cell, "colspan") > 1) {
            cell.after(cell.clone().attr("colspan", "" + (span(cell, "colspan") - 1)));
          }
          cell.removeAttr("rowspan").removeAttr("colspan");
        }
      }
      joinHeadings(table.select("thead > tr"));
      table.select("tbody th").tagName("td");
    }
    return body;
  }

  private static int span(Element cell, String name) {
    return cell.attr(name).matches("\\d{1,3}") ? Integer.parseInt(cell.attr(name)) : 1;
  }

  /** pandas puts the name of the index, and each level of the columns, in a row of its own. */
  private static void joinHeadings(List<Element> rows) {
    for (Element row : rows.stream().skip(1).toList()) {
      for (int c = 0; c < Math.min(row.childrenSize(), rows.get(0).childrenSize()); c++) {
        Element heading = rows.get(0).child(c);
        heading.text((heading.text() + " " + row.child(c).text()).strip());
      }
      row.remove();
    }
  }
}
