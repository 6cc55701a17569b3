package jlit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.OptionalInt;
import jlit.session.Session;
import jlit.session.SessionId;
import org.jspecify.annotations.Nullable;

/** Describes sessions, without waiting for a busy one. */
final class Status implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST_IF_RUNNING,
        "Print each session's class, pid, last exit code, auxdir and command.",
        "[CLASS]",
        Start.CLASS_OR_ALL);
  }

  @Override
  public int run(Call call) throws IOException {
    StringBuilder text = new StringBuilder();
    for (SessionId id : call.chosenSessions()) {
      Session session = call.sessions().live(id);
      boolean verbose = call.settings().flag(Option.VERBOSE);
      String unknown = verbose ? "?" : "-";
      String pid =
          session == null
              ? unknown
              : session.process().map(process -> "" + process.pid()).orElse("-");
      OptionalInt last = call.sessions().lastExitCode(id);
      String exitCode = last.isPresent() ? "" + last.getAsInt() : unknown;
      String command = session == null ? unknown : session.command();
      String file = session == null ? "" : session.connectionFile().map(Path::toString).orElse("");
      if (!verbose) {
        text.append(
            String.format(
                Locale.ROOT,
                "%-6s %-7s %-3s %s %s\n",
                id.label(),
                pid,
                exitCode,
                id.auxdir(),
                (command + " " + file).strip()));
        continue;
      }
      String start = id.label() + " interpreter ";
      text.append(start + "pid: " + pid + "\n")
          .append(start + "state: " + state(session) + "\n")
          .append(start + "last exit code: " + exitCode + "\n")
          .append(start + "auxdir: " + id.auxdir() + "\n")
          .append(start + "command: " + command + "\n")
          .append(file.isEmpty() ? "" : start + "connection file: " + file + "\n")
          .append(
              start
                  + "directory: "
                  + (session == null ? unknown : session.launch().directory())
                  + "\n")
          .append(
              start
                  + "unfinished runs: "
                  + (session == null ? 0 : session.unfinished().size())
                  + "\n");
    }
    call.console().print(text.toString());
    return 0;
  }

  static String state(@Nullable Session session) {
    return session == null ? "stopped" : session.unfinished().isEmpty() ? "idle" : "busy";
  }
}
