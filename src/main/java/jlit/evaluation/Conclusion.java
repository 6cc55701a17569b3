package jlit.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Encoding;
import jlit.document.InlineValue;
import jlit.document.Notice;
import jlit.document.PendingMarker;
import jlit.document.Refusal;
import jlit.document.Result;
import jlit.document.Section;
import jlit.document.Texts;
import jlit.interpreter.Outcome;
import jlit.interpreter.Tokens;
import jlit.session.PendingRuns;
import jlit.session.Run;
import org.jspecify.annotations.Nullable;

/** Turns the steps of an evaluation, as they stand when the wait has ended, into edits. */
final class Conclusion {
  private final Document document;
  private final PendingRuns pendingRuns;
  private final Policy policy;
  private final Waiter.Ending ending;
  private final Consumer<Notice> notices;
  private final String call = Tokens.next();
  private final List<Section> sections = new ArrayList<>();
  private final List<Edit> edits = new ArrayList<>();
  private final List<Edit> comparedEdits = new ArrayList<>();
  private final List<Notice> failures = new ArrayList<>();
  private final List<Evaluated.Unshown> unshown = new ArrayList<>();
  private OptionalInt exitCode = OptionalInt.empty();
  private boolean stopped;
  private boolean pending;

  Conclusion(
      Document document,
      PendingRuns pendingRuns,
      Policy policy,
      Waiter.Ending ending,
      Consumer<Notice> notices) {
    this.document = document;
    this.pendingRuns = pendingRuns;
    this.policy = policy;
    this.ending = ending;
    this.notices = notices;
  }

  Evaluated result(int signalCode) {
    int code =
        ending == Waiter.Ending.SIGNALLED
            ? signalCode
            : exitCode.orElse(pending ? policy.pendingExit().orElse(0) : 0);
    return new Evaluated(
        sections,
        edits,
        comparedEdits,
        ending == Waiter.Ending.SIGNALLED,
        code,
        failures,
        unshown,
        pending);
  }

  void add(Step step) {
    int first = edits.size();
    conclude(step);
    if (step.section() == null || !step.section().code().options().isVolatile()) {
      comparedEdits.addAll(edits.subList(first, edits.size()));
    }
  }

  private void conclude(Step step) {
    Section section = step.section();
    Run run = step.run();
    PendingRuns.Entry entry = step.entry();
    if (section != null && run != null) {

      if (neverRan(run) || (stopped && !run.begun())) {
        restore(section, entry);
        return;
      } else if (!policy.foreground()
          && !step.done()
          && !run.halts(policy.exceptionExit(run.session()).isPresent())) {
        leavePending(step, section, run);
        return;
      }
      addOutput(section, run, entry);
    }
    for (Step.Value value : step.values()) {
      addValue(value.place(), value.run());
    }
    if (entry != null) {
      pendingRuns.collected(entry);
    }
  }

  private static boolean neverRan(Run run) {
    Outcome outcome = run.outcome();
    return run.skipped()
        || (outcome != null && outcome.status() == Outcome.Status.INTERRUPTED && !run.begun());
  }

  /** A section that was queued and then not run gets back the result that its marker replaced. */
  private void restore(Section section, PendingRuns.@Nullable Entry entry) {
    if (ending == Waiter.Ending.TIMED_OUT && policy.foreground() && !stopped) {
      stop(policy.pendingExit().orElse(124));
      notices.accept(new Notice(section.line(), "timed out before the section began"));
    }
    if (entry != null) {
      pendingRuns.collected(entry);
      for (int i = 0; i < section.results().size(); i++) {
        edits.addAll(section.results().get(i).hold(former(section, i, entry)));
      }
    }
  }

  /** What a result held before any pending marker. */
  private static String former(Section section, int index, PendingRuns.@Nullable Entry entry) {
    if (section.pendingToken() == null) {
      return section.results().get(index).content();
    }
    return entry != null && index < entry.formerResults().size()
        ? entry.formerResults().get(index)
        : "";
  }

  private void leavePending(Step step, Section section, Run run) {
    pending = true;
    sections.add(section);
    List<String> former =
        new ArrayList<>(
            section.results().isEmpty() && policy.insertResults() ? List.of("") : List.of());
    for (int i = 0; i < section.results().size(); i++) {
      former.add(former(section, i, step.entry()));
    }
    pendingRuns.add(
        new PendingRuns.Entry(
            run, step.values().stream().map(Step.Value::run).toList(), call, former));
    String soFar =
        Wrapping.wrap(run.output().text(), policy.textWidth()) + PendingMarker.line(run.token());
    fill(section, raw -> soFar, index -> "");
    if (ending == Waiter.Ending.SIGNALLED && run == run.session().active()) {
      notices.accept(new Notice(section.line(), Evaluation.stillRunning(run)));
    }
  }

  private void addOutput(Section section, Run run, PendingRuns.@Nullable Entry entry) {
    sections.add(section);
    Verdict verdict = judge(run, section.code().textLine(), section.line());
    String output =
        section.results().isEmpty() && !policy.insertResults() ? run.output().text() : "";
    if (!output.isEmpty()) {
      unshown.add(new Evaluated.Unshown(section, output, run.failed()));
    }
    fill(
        section,
        raw -> PendingMarker.disarm(render(section, run, raw) + verdict.trailer()),
        index -> former(section, index, entry));
  }

  private String render(Section section, Run run, boolean raw) {
    if (run.output().displays().isEmpty()) {
      return Wrapping.wrap(run.output().text(), policy.textWidth());
    }
    Rendering rendering =
        new Rendering(
            policy.figures(),
            raw ? document.format().markup() : null,
            problem -> {
              failures.add(new Notice(section.line(), problem));
              exitCode = OptionalInt.of(exitCode.orElse(policy.exceptionExit().orElse(1)));
            });
    // Wrapping would break the rows of a table.
    return Wrapping.wrap(rendering.text(run.output()), raw ? 0 : policy.textWidth());
  }

  private void addValue(InlineValue place, Run run) {
    if (stopped || neverRan(run)) {
      return;
    } else if (!run.done() && !policy.foreground()) {
      pending = true;
      return;
    }
    judge(run, place.line(), place.line());
    Outcome outcome = run.outcome();
    if (outcome == null || outcome.value() == null) {
      return;
    }
    try {
      String text =
          place
              .written(Texts.withLf(outcome.value()))
              .replace("\n", document.lines().lineEnd(place.line()));
      if (!text.equals(document.text().substring(place.span().start(), place.span().end()))) {
        edits.add(new Edit(place.span(), text));
        checkEncoding(text, place.line());
      }
    } catch (Refusal refusal) {
      failures.add(refusal.notice());
      exitCode = OptionalInt.of(policy.exceptionExit().orElse(1));
    }
  }

  private Verdict judge(Run run, int textLine, int markerLine) {
    Verdict verdict = Verdict.of(run, policy, ending);
    if (!verdict.problem().isEmpty()) {
      Outcome outcome = run.outcome();
      int within = outcome == null || outcome.failure() == null ? 0 : outcome.failure().line();
      failures.add(new Notice(within > 0 ? textLine + within - 1 : markerLine, verdict.problem()));
    }
    verdict.exitCode().ifPresent(this::stop);
    return verdict;
  }

  private void stop(int code) {
    exitCode = stopped ? exitCode : OptionalInt.of(code);
    stopped = true;
  }

  /** Takes the output by whether a result is raw, and the pattern by a result's index. */
  private void fill(
      Section section, Function<Boolean, String> output, IntFunction<String> pattern) {
    String inserted =
        policy.insertResults() && section.results().isEmpty() ? output.apply(false) : "";
    if (!inserted.isEmpty()) {
      edits.add(document.newResult(section, encodable(inserted, section.line())));
    }
    for (int i = 0; i < section.results().size(); i++) {
      Result result = section.results().get(i);
      edits.addAll(
          result.fill(
              encodable(output.apply(result.enclosure().raw()), result.line()), pattern.apply(i)));
    }
  }

  /** The text as it will be read back, so that a second run finds nothing to change. */
  private String encodable(String text, int line) {
    Encoding encoding = document.encoding();
    return checkEncoding(text, line) ? text : encoding.decode(encoding.encode(text));
  }

  private boolean checkEncoding(String text, int line) {
    boolean fits = document.encoding().canEncode(text);
    if (!fits) {
      notices.accept(
          new Notice(
              line, "characters that " + document.encoding().name() + " lacks are written as ?"));
    }
    return fits;
  }
}
