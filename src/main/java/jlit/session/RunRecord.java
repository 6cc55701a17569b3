package jlit.session;

import java.time.Instant;
import java.util.Objects;
import jlit.interpreter.Failure;
import jlit.interpreter.Outcome;
import jlit.json.Json;
import org.jspecify.annotations.Nullable;

/** A run as JSON: what --json prints and the history keeps. */
public final class RunRecord {
  private RunRecord() {}

  /** A null outcome stands for a run that has not ended. */
  public static Json of(Run run, @Nullable Outcome outcome, String output) {
    SessionId id = run.session().id();
    Failure failure =
        outcome == null || outcome.status() == Outcome.Status.OK
            ? null
            : Objects.requireNonNullElse(outcome.failure(), new Failure("", outcome.summary(), 0));
    String status =
        outcome == null
            ? "pending"
            : switch (outcome.status()) {
              case OK -> "ok";
              case INTERRUPTED, SKIPPED -> "interrupted";
              default -> "error";
            };
    return Json.object()
        .with("id", run.token())
        .with("status", status)
        .with("output", output)
        .with("value", outcome == null ? null : outcome.value())
        .with(
            "error",
            outcome == null || failure == null
                ? null
                : error(
                    failure.type().isEmpty() ? typeOf(outcome) : failure.type(),
                    failure.message(),
                    failure.line()))
        .with("duration_ms", run.millis())
        .with("class", id.className())
        .with("session", id.name())
        .with("auxdir", id.auxdir().toString())
        .with("directory", run.session().launch().directory().toString())
        .with("submitted", Instant.ofEpochMilli(run.submitted()).toString())
        .with(
            "code",
            id.className().equals("ai")
                ? run.request().code().replaceAll("(apikey +)(?!file:)\\S+", "$1[key]")
                : run.request().code());
  }

  /** A line of 0 is unknown. */
  public static Json error(String type, String message, int line) {
    return Json.object()
        .with("type", type)
        .with("message", message)
        .with("line", line == 0 ? null : line);
  }

  private static String typeOf(Outcome outcome) {
    return switch (outcome.status()) {
      case EXITED -> "Exit";
      case DIED -> "InterpreterDied";
      case INTERRUPTED, SKIPPED -> "Interrupted";
      default -> "Failed";
    };
  }
}
