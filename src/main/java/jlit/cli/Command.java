package jlit.cli;

import java.io.IOException;
import java.util.List;

/** A function from a call to an exit code. */
interface Command {
  /** Where a command runs, unless it is given --foreground. */
  enum Place {
    /** It needs no session, so whichever process has parsed it will do. */
    ANYWHERE,
    /** The host, which is started for it. */
    HOST,
    /** The host if one runs; else there are no sessions, and the caller's process can say so. */
    HOST_IF_RUNNING,
    /** The caller's own process. */
    CALLER
  }

  /** The operands are written as in a synopsis, from which their number follows. */
  record Usage(Place place, String summary, String operands, String operandHelp) {
    void check(String name, List<String> given) {
      List<String> wanted = operands.isEmpty() ? List.of() : List.of(operands.split(" ", -1));
      if (given.size() > wanted.size() && !operands.contains("...")) {
        throw new UsageError(name + " does not take \"" + given.get(wanted.size()) + "\"");
      } else if (given.size() < wanted.size() && !wanted.get(given.size()).startsWith("[")) {
        throw new UsageError(name + " needs " + wanted.get(given.size()));
      }
    }
  }

  Usage usage();

  int run(Call call) throws IOException;
}
