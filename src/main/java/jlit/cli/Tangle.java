package jlit.cli;

import java.io.IOException;
import jlit.document.Result;
import jlit.document.Section;

/** The code and results of a document, without its prose. */
final class Tangle implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE,
        "Print the code and the results of the document on stdin.",
        "[LOCS]",
        EvalSections.LOCS);
  }

  @Override
  public int run(Call call) throws IOException {
    Settings settings = call.settings();
    StringBuilder text = new StringBuilder();
    for (Section section : call.selected(call.document())) {
      if (!call.enabled(section.code().className())) {
        continue;
      }
      text.append(settings.text(Option.BEFORE_CODE, ""))
          .append(section.code().text())
          .append(settings.text(Option.AFTER_CODE, ""));
      for (Result result : section.results()) {
        text.append(settings.text(Option.BEFORE_RESULT, ""))
            .append(result.content())
            .append(settings.text(Option.AFTER_RESULT, ""));
      }
    }
    call.console().print(text.toString());
    return 0;
  }
}
