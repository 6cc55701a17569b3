package jlit.cli;

import java.io.IOException;
import jlit.document.Format;

/** The forms that jlit recognises, with the markers of this call. */
final class PrintGrammar implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "Print the forms of sections and results that are recognised.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    for (Format format : call.settings().formats()) {
      call.console().print(format.names().get(0) + "\n" + format.grammar());
    }
    call.console()
        .print(
            ("M is one of " + String.join(", ", call.classes().markers().all()))
                + "; X is any letters or digits, or none; a marker may have a leading l.\n");
    return 0;
  }
}
