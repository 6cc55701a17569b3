package jlit.cli;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import jlit.document.Texts;
import jlit.evaluation.Waiter;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.json.Json;
import jlit.session.Run;
import jlit.session.Session;

/** The commands that ask the live namespace a question, or change it as a whole. */
record Query(Request.Kind kind) implements Command {
  @Override
  public Usage usage() {
    String inClass = "the class, python by default.";
    return switch (kind) {
      case VARS -> new Usage(Place.HOST, "List a session's variables.", "[CLASS]", "Of " + inClass);
      case INSPECT ->
          new Usage(
              Place.HOST,
              "Describe what an expression stands for.",
              "EXPR [CLASS]",
              "The expression, and " + inClass);
      case COMPLETE ->
          new Usage(
              Place.HOST,
              "Print the names that could complete a text.",
              "TEXT [CLASS]",
              "The text before the cursor, and " + inClass);
      case RELOAD ->
          new Usage(
              Place.HOST,
              "Import modules again.",
              "[MODULE] [CLASS]",
              "By default those under the working directory; and " + inClass);
      default ->
          new Usage(
              Place.HOST,
              "Forget a session's variables, and keep its imports loaded.",
              "[CLASS]",
              "Of " + inClass);
    };
  }

  @Override
  public int run(Call call) throws IOException {
    List<String> operands = call.settings().operands();
    int texts = kind == Request.Kind.VARS || kind == Request.Kind.RESET ? 0 : 1;
    String className = operands.size() > texts ? operands.get(texts) : "python";
    call.requireEnabled(className);
    String value =
        ask(
            call,
            className,
            texts == 0 ? call.settings().text(Option.MATCH, "") : call.settings().operand(""));
    Json answer =
        switch (kind) {
          case VARS -> Json.parse(value);
          case COMPLETE -> Json.object().with("matches", Texts.split(value));
          case RELOAD -> Json.object().with("modules", Texts.split(value));
          case INSPECT -> Json.object().with("text", value);
          default -> Json.object();
        };
    call.answer(
        () -> Json.object().with("status", "ok").withAll(answer),
        kind == Request.Kind.VARS ? table(answer) : Texts.terminated(value));
    return 0;
  }

  private String ask(Call call, String className, String text) throws IOException {
    Session session = call.open(className);
    Waiter waiter = call.waiter();
    // Completions that come after a long run would be of no use.
    boolean tooLate =
        kind == Request.Kind.COMPLETE && session.unfinished().stream().anyMatch(Run::isRecorded);
    Run run = call.submit(session, new Request(kind, text), new Output(1));
    if (kind == Request.Kind.RESET) {
      call.ledger().variablesLost(session.id());
    }
    if (!tooLate) {
      waiter.await(List.of(new Waiter.Item(run, 0, true)));
    }
    Outcome outcome = run.outcome();
    if (outcome == null) {
      session.cancel(run);
      throw new IOException("the " + className + " session is busy");
    } else if (outcome.status() != Outcome.Status.OK) {
      throw new IOException(outcome.summary());
    }
    return Objects.requireNonNullElse(outcome.value(), "");
  }

  private static String table(Json answer) {
    StringBuilder text = new StringBuilder();
    for (Json variable : answer.children("variables")) {
      String size =
          variable.get("shape") != null
              ? "(" + String.join(", ", variable.strings("shape")) + ")"
              : Objects.toString(variable.get("length"), "-");
      text.append(
          String.format(
              Locale.ROOT,
              "%-15s %-11s %-11s %s\n",
              variable.string("name"),
              variable.string("type"),
              size,
              variable.string("preview")));
    }
    return text.toString();
  }
}
