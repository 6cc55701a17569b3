package jlit.cli.command;

import java.io.IOException;
import java.util.List;
import jlit.app.Project;
import jlit.config.Arguments;
import jlit.config.Config;
import jlit.config.Option;
import jlit.config.Options;
import jlit.config.UsageError;

/** Reads its operands, makes one call of the application, and prints the answer. */
public interface Command {
  /** The process in which a command runs. */
  enum Place {
    /** It needs no session, so whichever process has parsed it will do. */
    ANYWHERE,
    /** It runs in the host, which is started for it. */
    HOST,
    /** It runs in the host if there is one. Otherwise the caller can say that no session lives. */
    HOST_IF_RUNNING,
    /** It runs in the caller's own process. */
    CALLER
  }

  /** The operands are written as in a synopsis, from which their number follows. */
  record Usage(Place place, String summary, String operands, String operandHelp) {
    public void check(String name, Arguments arguments) {
      List<String> given = arguments.operands();
      List<String> wanted = operands.isEmpty() ? List.of() : List.of(operands.split(" ", -1));
      if (given.size() > wanted.size() && !operands.contains("...")) {
        throw new UsageError(name + " does not take \"" + given.get(wanted.size()) + "\"");
      } else if (given.size() < wanted.size() && !wanted.get(given.size()).startsWith("[")) {
        throw new UsageError(name + " needs " + wanted.get(given.size()));
      }
      for (Option<?> option : arguments.options().keySet()) {
        if (!option.fits(name)) {
          throw new UsageError(name + " does not take " + option.title());
        }
      }
    }
  }

  Usage usage();

  /**
   * Where this call runs. --foreground in a .jlitrc is about evaluating, so by default it does not
   * keep a command from the live sessions.
   */
  default Place place(Config config, List<String> operands) {
    return config.isOnCommandLine(Options.FOREGROUND) && !config.get(Options.EVERYWHERE)
        ? Place.CALLER
        : usage().place();
  }

  /** The place of a command that only reads a document, and takes LOCS. */
  static Place placeForReading(Config config, List<String> operands) {
    if (operands.isEmpty() || !Project.needsSessions(operands.get(0))) {
      return config.isOnCommandLine(Options.FOREGROUND) ? Place.CALLER : Place.ANYWHERE;
    }
    return config.get(Options.FOREGROUND) ? Place.CALLER : Place.HOST_IF_RUNNING;
  }

  /** Returns the exit code. */
  int run(CommandContext context) throws IOException;
}
