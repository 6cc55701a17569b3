package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import java.util.OptionalInt;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Notice;
import jlit.document.Section;
import jlit.evaluation.EvaluationOptions;
import jlit.evaluation.EvaluationResult;
import jlit.evaluation.Evaluator;

/** The main job: a document in, the same document out with fresh results. */
final class EvalSections implements Command {
  static final String LOCS =
      "Places and ranges A..B, parted by commas; by default all. A place is a number from 1, $, LINE:COL, +N or -N from the last LINE:COL, stale or pending.";

  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST,
        "Evaluate the document on stdin, and print it with fresh results.",
        "[LOCS]",
        LOCS);
  }

  @Override
  public int run(Call call) throws IOException {
    EvaluationOptions policy = call.policy();
    OptionalInt irreproducible = call.settings().exitCode(Option.IRREPRODUCIBLE_EXIT);
    if (irreproducible.isPresent()
        && Math.min(policy.newMillis(), policy.pendingMillis()) < EvaluationOptions.FOREVER) {
      throw new UsageError("--irreproducible-exit needs an infinite --timeout");
    }
    Delivery delivery = new Delivery(call);
    Document document;
    try (HeadStart headStart = new HeadStart(call)) {
      headStart.begin();
      document = call.document();
    }
    List<Section> sections = call.selected(document);
    String supplied = call.settings().text(Option.OUTPUT_FROM);
    Evaluator evaluation =
        new Evaluator(document, call, policy, call.waiter(), call.console()::notice);
    EvaluationResult evaluated =
        supplied != null
            ? evaluation.supply(
                sections, new String(Files.readAllBytes(call.settings().locate(supplied)), UTF_8))
            : call.settings().flag(Option.COLLECT)
                ? evaluation.collect(sections)
                : evaluation.evaluate(sections);
    int code = delivery.deliver(document, evaluated);
    if (irreproducible.isEmpty() || evaluated.comparedEdits().isEmpty()) {
      return code;
    }
    int line =
        document.lines().lineOf(Edit.inOrder(evaluated.comparedEdits()).get(0).span().start());
    call.console().notice(new Notice(line, "mismatch: a result has changed"));
    call.console()
        .err(Diff.unified(call.console().file(), document.lines(), evaluated.comparedEdits()));
    return code != 0 ? code : irreproducible.getAsInt();
  }
}
