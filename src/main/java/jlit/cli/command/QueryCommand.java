package jlit.cli.command;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import jlit.app.LiveSession;
import jlit.cli.ExitCodes;
import jlit.config.Options;
import jlit.document.Texts;
import jlit.json.Json;

/** The commands that ask the live session a question, or change its variables as a whole. */
enum QueryCommand implements Command {
  VARS("List a session's variables.", "", "Of"),
  INSPECT("Describe what an expression stands for.", "EXPR ", "The expression, and"),
  COMPLETE(
      "Print the names that could complete a text.", "TEXT ", "The text before the cursor, and"),
  RELOAD("Import modules again.", "[MODULE] ", "By default those under the working directory; and"),
  RESET("Forget a session's variables, and keep its imports loaded.", "", "Of");

  private final String summary;
  private final String operand;
  private final String operandHelp;

  QueryCommand(String summary, String operand, String operandHelp) {
    this.summary = summary;
    this.operand = operand;
    this.operandHelp = operandHelp;
  }

  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST, summary, operand + "[CLASS]", operandHelp + " the class, python by default.");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    LiveSession session =
        new LiveSession(context.project(), context.operand(operand.isEmpty() ? 0 : 1, "python"));
    String text = context.operand(0, "");
    switch (this) {
      case VARS -> printVariables(context, session.variables(context.config().get(Options.MATCH)));
      case INSPECT -> {
        String description = session.inspect(text);
        context.answer(() -> ok().with("text", description), Texts.terminated(description));
      }
      case COMPLETE -> printList(context, "matches", session.complete(text));
      case RELOAD -> printList(context, "modules", session.reload(text));
      case RESET -> {
        session.reset();
        context.answer(QueryCommand::ok, "");
      }
    }
    return ExitCodes.OK;
  }

  private static Json ok() {
    return Json.object().with("status", "ok");
  }

  private static void printList(CommandContext context, String field, List<String> items)
      throws IOException {
    context.answer(() -> ok().with(field, items), Texts.terminated(String.join("\n", items)));
  }

  private static void printVariables(CommandContext context, List<LiveSession.Variable> variables)
      throws IOException {
    StringBuilder table = new StringBuilder();
    for (LiveSession.Variable variable : variables) {
      String size =
          variable.shape() != null
              ? variable.shape().stream()
                  .map(String::valueOf)
                  .collect(Collectors.joining(", ", "(", ")"))
              : Objects.toString(variable.length(), "-");
      table.append(
          String.format(
              Locale.ROOT,
              "%-15s %-11s %-11s %s\n",
              variable.name(),
              variable.type(),
              size,
              variable.preview()));
    }
    context.answer(
        () -> ok().with("variables", variables.stream().map(QueryCommand::json).toList()),
        table.toString());
  }

  private static Json json(LiveSession.Variable variable) {
    return Json.object()
        .with("name", variable.name())
        .with("type", variable.type())
        .with("shape", variable.shape())
        .with("length", variable.length())
        .with("preview", variable.preview());
  }
}
