package jlit.cli;

import java.io.IOException;
import jlit.document.Document;
import jlit.document.Result;
import jlit.document.Section;

/** What jlit sees in a document. */
final class Parse implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "List the sections of the document on stdin, with their lines.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    Document document = call.document();
    StringBuilder text = new StringBuilder();
    for (Section section : document.sections()) {
      text.append(
          section.number()
              + " "
              + section.code().className()
              + " "
              + section.line()
              + "-"
              + section.code().lastLine());
      for (Result result : section.results()) {
        text.append(" result " + result.line() + "-" + result.lastLine());
      }
      section.values().forEach(value -> text.append(" inline " + value.line()));
      text.append('\n');
    }
    document.outline().looseValues().forEach(value -> text.append("inline " + value.line() + "\n"));
    call.console().print(text.toString());
    return 0;
  }
}
