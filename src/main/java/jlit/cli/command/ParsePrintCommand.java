package jlit.cli.command;

import java.io.IOException;
import java.util.List;
import jlit.cli.ExitCodes;

/** Shows that a document passes through jlit unchanged. */
final class ParsePrintCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(Place.ANYWHERE, "Parse the document on stdin, and print it back.", "", "");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    context.console().print(context.document().bytesWith(List.of()));
    return ExitCodes.OK;
  }
}
