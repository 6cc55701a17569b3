package jlit.cli.command;

import java.io.IOException;
import jlit.cli.ExitCodes;
import jlit.cli.report.TerminalGraphics;

/** Shows images in the terminal, as repl does with figures. */
final class DrawCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.CALLER, "Draw images in the terminal.", "FILE...", "PNG, JPEG or GIF files.");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    for (String name : context.arguments().operands()) {
      context
          .console()
          .print(
              new TerminalGraphics(context.config().environment())
                  .draw(context.config().locate(name)));
    }
    return ExitCodes.OK;
  }
}
