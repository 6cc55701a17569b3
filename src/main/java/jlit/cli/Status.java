package jlit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import jlit.json.Json;
import jlit.session.Session;
import jlit.session.SessionId;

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
    List<Json> rows = new ArrayList<>();
    StringBuilder text = new StringBuilder();
    for (SessionId id : call.chosenSessions()) {
      Json row = json(call, id);
      rows.add(row);
      if (call.settings().flag(Option.VERBOSE)) {
        row.forEach(
            (name, value) ->
                text.append(
                    name.equals("class") || name.equals("session")
                        ? ""
                        : id.label()
                            + " interpreter "
                            + name.replace('_', ' ')
                            + ": "
                            + Objects.toString(value, "?")
                            + "\n"));
      } else {
        Function<String, String> field = name -> Objects.toString(row.get(name), "-");
        text.append(
            String.format(
                Locale.ROOT,
                "%-6s %-7s %-3s %s %s\n",
                id.label(),
                field.apply("pid"),
                field.apply("last_exit_code"),
                id.auxdir(),
                (field.apply("command") + " " + row.string("connection_file")).strip()));
      }
    }
    call.answer(() -> Json.object().with("sessions", rows), text.toString());
    return 0;
  }

  static Json json(Call call, SessionId id) {
    Optional<Session> session = Optional.ofNullable(call.sessions().live(id));
    OptionalInt last = call.sessions().lastExitCode(id);
    int unfinished = session.map(live -> live.unfinished().size()).orElse(0);
    return Json.object()
        .with("class", id.className())
        .with("session", id.name())
        .with("pid", session.flatMap(Session::process).map(ProcessHandle::pid).orElse(null))
        .with("state", session.isEmpty() ? "stopped" : unfinished == 0 ? "idle" : "busy")
        .with("last_exit_code", last.isPresent() ? last.getAsInt() : null)
        .with("auxdir", id.auxdir().toString())
        .with("command", session.map(Session::command).orElse(null))
        .with(
            "connection_file",
            session.flatMap(Session::connectionFile).map(Path::toString).orElse(null))
        .with("directory", session.map(live -> live.launch().directory().toString()).orElse(null))
        .with("unfinished_runs", unfinished);
  }
}
