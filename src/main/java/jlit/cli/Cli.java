package jlit.cli;

import java.io.IOException;
import java.util.OptionalInt;
import jlit.app.Engine;
import jlit.document.Notice;
import jlit.document.Refusal;
import jlit.host.Caller;
import jlit.host.Client;
import jlit.host.Errors;
import jlit.host.Host;
import jlit.host.InputTooLarge;
import jlit.host.Installation;
import jlit.host.Invocation;
import jlit.host.OutputFailure;
import jlit.json.Json;
import jlit.session.RunRecord;
import org.jspecify.annotations.Nullable;

/**
 * From an invocation to its exit code: parses it, takes it to where it runs, reports its errors.
 */
public final class Cli {
  private final Invocation invocation;
  private final Installation installation;
  private final Caller caller;
  private final Console console;

  /** Null in the caller's own process. */
  private final @Nullable Engine resident;

  private boolean owesDocument;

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

  /** Runs a command on the sessions of a foreground call that is under way. */
  static int runOn(Engine engine, Invocation invocation, Installation installation) {
    return new Cli(invocation, installation, engine).guarded().orElseThrow();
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
    } catch (UsageError e) {
      return fail(2, "usage", new Notice(0, String.valueOf(e.getMessage())));
    } catch (Refusal e) {
      return fail(2, "refused", e.notice());
    } catch (InputTooLarge e) {
      return fail(2, "refused", new Notice(0, Errors.describe(e)));
    } catch (IOException | RuntimeException | VirtualMachineError e) {
      return fail(1, "failed", new Notice(0, Errors.describe(e)));
    }
  }

  private OptionalInt fail(int code, String type, Notice cause) {
    prepareForError();
    console.notice(cause);
    try {
      if (invocation.arguments().contains(Option.JSON.title()) && !console.printed()) {
        console.printJson(
            Json.object()
                .with("status", "error")
                .with("error", RunRecord.error("jlit." + type, cause.message(), cause.line())));
      } else if (owesDocument && !console.printed()) {
        console.print(caller.readDocument());
      }
    } catch (IOException e) {
      console.warn(Errors.describe(e));
    }
    return OptionalInt.of(code);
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
    owesDocument = !caller.isTerminal(0) && Commands.mayOweDocument(invocation.arguments());
    Arguments arguments = Arguments.parse(invocation.arguments());
    boolean bare = arguments.words().isEmpty();
    String name = bare ? "eval-sections" : arguments.words().get(0);
    Command command = Commands.named(name);
    boolean typing = caller.isTerminal(0) && !arguments.has(Option.TTY);
    if (arguments.has(Option.VERSION)) {
      console.print(Model.version() + "\n");
      return OptionalInt.of(0);
    } else if (arguments.has(Option.HELP) || (bare && typing)) {
      console.print(Model.help(bare ? null : name));
      return OptionalInt.of(0);
    }
    owesDocument = Commands.owesDocument(name) && !typing;
    command.usage().check(name, arguments.operands());
    Settings settings = new Settings(name, arguments, invocation);
    Command.Place place =
        settings.flag(Option.FOREGROUND) ? Command.Place.CALLER : command.usage().place();
    if (resident != null) {
      boolean elsewhere = place == Command.Place.CALLER && resident.sessions().outliveCalls();
      return elsewhere ? OptionalInt.empty() : OptionalInt.of(execute(command, settings, resident));
    } else if (place == Command.Place.HOST || place == Command.Place.HOST_IF_RUNNING) {
      OptionalInt code = relay(place == Command.Place.HOST);
      if (code.isPresent()) {
        return code;
      }
    }
    try (Engine engine = Engine.temporary()) {
      return OptionalInt.of(execute(command, settings, engine));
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

  private int execute(Command command, Settings settings, Engine engine) throws IOException {
    if (owesDocument) {
      caller.readDocument();
    } else {
      caller.begin();
    }
    return command.run(new Call(invocation, installation, settings, console, engine));
  }
}
