package jlit.cli;

import java.io.IOException;
import java.util.OptionalInt;
import jlit.app.Engine;
import jlit.cli.command.Command;
import jlit.cli.command.CommandContext;
import jlit.cli.command.Commands;
import jlit.cli.help.HelpModel;
import jlit.config.Arguments;
import jlit.config.Config;
import jlit.config.Options;
import jlit.document.Notice;
import jlit.host.Caller;
import jlit.host.Client;
import jlit.host.Errors;
import jlit.host.Host;
import jlit.host.Installation;
import jlit.host.Invocation;
import jlit.host.OutputFailure;
import jlit.json.Json;
import jlit.session.RunJson;
import org.jspecify.annotations.Nullable;

/** Parses an invocation, takes it to the process where it runs, and reports its errors. */
public final class Cli {
  private final Invocation invocation;
  private final Installation installation;
  private final Caller caller;
  private final Console console;

  /** It is null in the caller's own process. */
  private final @Nullable Engine resident;

  private boolean owesDocument;
  private boolean wantsJson;

  private Cli(Invocation invocation, Installation installation, @Nullable Engine resident) {
    this.invocation = invocation;
    this.installation = installation;
    this.caller = invocation.caller();
    this.console = new Console(invocation);
    this.resident = resident;
  }

  /** Runs a command in this process, or has the host run it. */
  public static int run(Invocation invocation, Installation installation) {
    return new Cli(invocation, installation, null).guarded().orElseThrow();
  }

  /** What the host does with an invocation. */
  public static Host.Service service(Engine engine, Installation installation) {
    return new Host.Service() {
      @Override
      public OptionalInt run(Invocation invocation) {
        return new Cli(invocation, installation, engine).guarded();
      }

      @Override
      public boolean inUse() {
        return engine.inUse();
      }
    };
  }

  private OptionalInt guarded() {
    try {
      return dispatch();
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      return fail(CallError.of(e));
    }
  }

  private OptionalInt fail(CallError error) {
    prepareForError();
    Notice cause = error.cause();
    console.notice(cause);
    try {
      if (wantsJson && !console.printed()) {
        console.printJson(
            Json.object()
                .with("status", "error")
                .with(
                    "error", RunJson.error("jlit." + error.type(), cause.message(), cause.line())));
      } else if (owesDocument && !console.printed()) {
        console.print(caller.readDocument());
      }
    } catch (IOException e) {
      console.warn(Errors.describe(e));
    }
    return OptionalInt.of(error.exitCode());
  }

  /** A client must hold the document before it hears anything, in case the host dies next. */
  private void prepareForError() {
    try {
      if (owesDocument && resident != null) {
        caller.readDocument();
      }
    } catch (IOException e) {
      owesDocument = false;
    }
  }

  private OptionalInt dispatch() throws IOException {
    // These two are guesses, which count only if the line cannot be parsed.
    owesDocument = !caller.isTerminal(0) && Commands.mayOweDocument(invocation.arguments());
    wantsJson = invocation.arguments().contains(Options.JSON.title());
    Arguments arguments = Arguments.parse(invocation.arguments());
    wantsJson = arguments.has(Options.JSON);
    if (arguments.has(Options.CODE)
        && (arguments.words().isEmpty() || !Commands.NAMES.contains(arguments.words().get(0)))) {
      arguments = arguments.withCommand("eval-code");
    }
    boolean bare = arguments.words().isEmpty();
    String name = bare ? Commands.DEFAULT : arguments.words().get(0);
    Command command = Commands.named(name);
    boolean typing = caller.isTerminal(0) && !arguments.has(Options.TTY);
    if (arguments.has(Options.VERSION)) {
      console.print(HelpModel.version() + "\n");
      return OptionalInt.of(ExitCodes.OK);
    } else if (arguments.has(Options.HELP) || (bare && typing)) {
      console.print(HelpModel.help(bare ? null : name));
      return OptionalInt.of(ExitCodes.OK);
    }
    owesDocument = Commands.owesDocument(name) && !typing;
    command.usage().check(name, arguments);
    Config config = Config.of(arguments, invocation.environment());
    Command.Place place = command.place(config, arguments.operands());
    if (resident != null) {
      return place == Command.Place.CALLER
          ? OptionalInt.empty()
          : OptionalInt.of(execute(command, arguments, config, resident));
    } else if (place == Command.Place.HOST || place == Command.Place.HOST_IF_RUNNING) {
      OptionalInt code = relay(place == Command.Place.HOST);
      if (code.isPresent()) {
        return code;
      }
    }
    try (Engine engine = Engine.temporary()) {
      return OptionalInt.of(execute(command, arguments, config, engine));
    }
  }

  private OptionalInt relay(boolean start) throws IOException {
    try {
      return new Client(installation, invocation).call(start);
    } catch (OutputFailure e) {
      owesDocument = false;
      throw e;
    }
  }

  private int execute(Command command, Arguments arguments, Config config, Engine engine)
      throws IOException {
    if (owesDocument) {
      caller.readDocument();
    } else {
      caller.begin();
    }
    return command.run(
        new CommandContext(invocation, installation, arguments, config, engine, console));
  }
}
