package jlit.cli.command;

import java.io.IOException;
import java.util.concurrent.atomic.AtomicInteger;
import jlit.app.Engine;
import jlit.cli.ExitCodes;
import jlit.cli.help.HelpModel;
import jlit.lsp.Server;

/** The language server. It runs in the host, beside the sessions that the command line uses. */
final class LspCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST,
        "Serve an editor over the Language Server Protocol, on stdin and stdout.",
        "",
        "");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    if (context.engine().isResident()) {
      return serve(context, context.engine());
    }
    try (Engine engine = Engine.ofServer()) {
      return serve(context, engine);
    }
  }

  private static int serve(CommandContext context, Engine engine) throws IOException {
    Server server =
        new Server(context.config(), engine, context.console().stream(), HelpModel.version());
    AtomicInteger signal = new AtomicInteger();
    context
        .console()
        .signals()
        .listen(
            number -> {
              signal.set(number);
              server.exit();
            });
    boolean orderly = server.serve(context.invocation().caller().openInput());
    return signal.get() != 0
        ? ExitCodes.ofSignal(signal.get())
        : orderly ? ExitCodes.OK : ExitCodes.FAILED;
  }
}
