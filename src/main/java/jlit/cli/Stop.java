package jlit.cli;

import java.io.IOException;
import java.util.List;
import jlit.json.Json;
import jlit.session.SessionId;

/** Ends sessions. */
final class Stop implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST_IF_RUNNING,
        "End a session and its child processes, even a busy one.",
        "[CLASS]",
        Start.CLASS_OR_ALL);
  }

  @Override
  public int run(Call call) throws IOException {
    String operand = call.settings().operand("all");
    List<SessionId> ids =
        call.settings().flag(Option.EVERYWHERE)
            ? call.sessions().ids().stream()
                .filter(id -> operand.equals("all") || operand.equals(id.className()))
                .toList()
            : call.chosenSessions();
    long live = ids.stream().filter(id -> call.sessions().live(id) != null).count();
    ids.forEach(call.engine()::stop);
    call.answer(() -> Json.object().with("stopped", live), "");
    return 0;
  }
}
