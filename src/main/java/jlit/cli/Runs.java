package jlit.cli;

import java.io.IOException;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import jlit.evaluation.RunFailure;
import jlit.interpreter.Outcome;
import jlit.json.Json;
import jlit.session.History;
import jlit.session.Run;
import jlit.session.RunRecord;
import jlit.session.Session;
import jlit.session.SessionId;

/** The runs of this directory's sessions, from the history and the live queues. */
final class Runs implements Command {
  private static final int LISTED = 20;
  private static final int CODE_WIDTH = 60;

  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST_IF_RUNNING,
        "List past and present runs, or show, follow, wait for or cancel one.",
        "[ACTION] [ID]",
        "list, show, follow, wait or cancel; and an id, @latest, @active, @last-error or @last-success.");
  }

  @Override
  public int run(Call call) throws IOException {
    String action = call.settings().operand("list");
    List<String> operands = call.settings().operands();
    if (!List.of("list", "show", "follow", "wait", "cancel").contains(action)
        || (action.equals("list") && operands.size() > 1)) {
      throw new UsageError("runs takes list, or show, follow, wait or cancel with an ID");
    }
    // The queues come first, so that a run which ends just now is in one of the two.
    Map<String, Run> live = new LinkedHashMap<>();
    call.sessions().allLive().stream()
        .flatMap(session -> session.unfinished().stream())
        .filter(Run::isRecorded)
        .forEach(run -> live.put(run.token(), run));
    List<Json> records = records(call, live);
    if (action.equals("list")) {
      return list(call, records.stream().filter(record -> inScope(call, record)).toList());
    }
    Json record =
        find(
            call,
            records,
            operands.size() > 1
                ? operands.get(1)
                : action.equals("cancel") ? "@active" : "@latest");
    Run run = live.get(record.string("id"));
    if (run == null || action.equals("show")) {
      call.answer(() -> record, action.equals("cancel") ? "" : record.string("output"));
      return record.string("status").equals("error")
          ? call.policy().exceptionExit().orElse(0)
          : run != null ? call.policy().pendingExit().orElse(0) : 0;
    }
    return action.equals("cancel")
        ? cancel(call, run)
        : new RunPrinter(
                call, run.output(), action.equals("follow") && !call.settings().flag(Option.JSON))
            .await(run, call.waiter(call.policy().onlooking()), false);
  }

  /** Oldest first. */
  private static List<Json> records(Call call, Map<String, Run> live) throws IOException {
    Map<String, Json> records = new History(StateDirectory.existing(call.invocation())).read();
    for (Json record : records.values()) {
      if (record.string("status").equals("pending")) {
        record
            .with("status", "error")
            .with("error", RunRecord.error("InterpreterDied", "the run ended with jlit's host", 0));
      }
    }
    live.forEach(
        (id, run) -> records.put(id, RunRecord.of(run, run.outcome(), run.output().text())));
    return records.values().stream()
        .sorted(Comparator.comparing(record -> Instant.parse(record.string("submitted"))))
        .toList();
  }

  private static boolean inScope(Call call, Json record) {
    String className = record.string("class");
    SessionId id = call.id(className);
    return call.settings().flag(Option.EVERYWHERE)
        || (id.name().equals(record.string("session"))
            && id.auxdir().toString().equals(record.string("auxdir")));
  }

  private static Json find(Call call, List<Json> records, String name) throws IOException {
    String status =
        switch (name) {
          case "@active" -> "pending";
          case "@last-error" -> "error";
          case "@last-success" -> "ok";
          default -> "";
        };
    if (name.startsWith("@") && status.isEmpty() && !name.equals("@latest")) {
      throw new UsageError(
          "unknown run " + name + "; use @latest, @active, @last-error or @last-success");
    }
    List<Json> found =
        records.stream()
            .filter(
                record ->
                    name.startsWith("@")
                        ? inScope(call, record) && record.string("status").startsWith(status)
                        : record.string("id").equals(name))
            .toList();
    if (found.isEmpty()) {
      throw new IOException("there is no run " + name);
    }
    return found.get(name.equals("@active") ? 0 : found.size() - 1);
  }

  private static int list(Call call, List<Json> records) throws IOException {
    List<Json> chosen =
        records.stream()
            .filter(
                record ->
                    !call.settings().flag(Option.ERRORS) || record.string("status").equals("error"))
            .toList();
    List<Json> last =
        chosen.subList(
            Math.max(
                0,
                chosen.size()
                    - call.settings().number(Option.LAST, Integer.MAX_VALUE).orElse(LISTED)),
            chosen.size());
    StringBuilder text = new StringBuilder();
    for (Json record : last) {
      String code = record.string("code").strip().replaceAll("\\s*\\n\\s*", " | ");
      text.append(
          String.format(
              Locale.ROOT,
              "%s %-11s %-6s %7d ms  %s\n",
              record.string("id"),
              record.string("status"),
              record.string("class"),
              record.number("duration_ms"),
              code.length() > CODE_WIDTH ? code.substring(0, CODE_WIDTH - 3) + "..." : code));
    }
    call.answer(() -> Json.object().with("runs", last), text.toString());
    return 0;
  }

  private static int cancel(Call call, Run run) throws IOException {
    run.session().cancel(run);
    call.waiter().settle(List.of(run), Session.GRACE_MILLIS);
    Outcome outcome = run.outcome();
    call.answer(() -> RunRecord.of(run, outcome, run.output().text()), "");
    if (outcome == null) {
      call.console().warn(RunFailure.stillRunning(run));
    }
    return outcome == null ? 1 : 0;
  }
}
