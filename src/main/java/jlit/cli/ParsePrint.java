package jlit.cli;

import java.io.IOException;
import java.util.List;

/** Shows that a document passes through jlit unchanged. */
final class ParsePrint implements Command {
  @Override
  public Usage usage() {
    return new Usage(Place.ANYWHERE, "Parse the document on stdin, and print it back.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    call.console().print(call.document().bytesWith(List.of()));
    return 0;
  }
}
