package jlit.cli;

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
  public int run(Call call) {
    call.chosenSessions().forEach(call.sessions()::stop);
    return 0;
  }
}
