package jlit.cli.command;

import java.io.IOException;
import jlit.app.SessionControl;
import jlit.cli.ExitCodes;

/** Starts sessions ahead of their first use. */
final class StartCommand implements Command {
  static final String CLASS_OR_ALL = "A class, or all, the default.";

  @Override
  public Usage usage() {
    return new Usage(Place.HOST, "Start a session.", "[CLASS]", CLASS_OR_ALL);
  }

  @Override
  public int run(CommandContext context) throws IOException {
    return ExitCodes.of(
        new SessionControl(context.project()).start(context.operand(0, SessionControl.ALL)));
  }
}
