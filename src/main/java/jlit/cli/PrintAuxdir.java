package jlit.cli;

import java.io.IOException;

/** Which session the options name. */
final class PrintAuxdir implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "Print a session's directory.", "CLASS", "The session's class.");
  }

  @Override
  public int run(Call call) throws IOException {
    call.console()
        .print(call.id(call.classes().checked(call.settings().operand(""))).auxdir() + "\n");
    return 0;
  }
}
