package jlit.evaluation;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import jlit.document.Document;
import jlit.document.Notice;
import jlit.document.Section;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;

/** Runs a document's selected sections, and turns their outputs into edits. */
public final class Evaluation {
  /** How long the runs queued behind an interrupted one get before they are shown as pending. */
  private static final long QUEUE_MILLIS = 500;

  private final Document document;
  private final Workspace workspace;
  private final Policy policy;
  private final Waiter waiter;
  private final Consumer<Notice> notices;
  private final Plan plan;

  public Evaluation(
      Document document,
      Workspace workspace,
      Policy policy,
      Waiter waiter,
      Consumer<Notice> notices) {
    this.document = document;
    this.workspace = workspace;
    this.policy = policy;
    this.waiter = waiter;
    this.notices = notices;
    this.plan = new Plan(document, workspace, policy, notices);
  }

  public Evaluated evaluate(List<Section> sections) {
    if (waiter.signalled()) {
      return conclude(Waiter.Ending.SIGNALLED);
    }
    plan.add(sections, false);
    plan.addLoose(document.outline().looseValues());
    plan.submit();
    return conclude(waiter.await(plan.items()));
  }

  /** Waits for what earlier calls left of these sections, and starts nothing. */
  public Evaluated collect(List<Section> sections) {
    plan.add(sections, true);
    return conclude(waiter.await(plan.items()));
  }

  /** Interrupts what runs in these sessions, and collects the sections. */
  public Evaluated interrupt(Collection<SessionId> ids, List<Section> sections) {
    plan.add(sections, true);
    List<Run> interrupted = new ArrayList<>();
    for (SessionId id : ids) {
      Session session = workspace.sessions().live(id);
      Run run = session == null ? null : session.interrupt();
      if (run != null) {
        interrupted.add(run);
      }
    }
    waiter.settle(interrupted, Session.GRACE_MILLIS);
    for (Run run : interrupted) {
      if (!run.done()) {
        int line =
            plan.items().stream()
                .filter(item -> item.run() == run)
                .mapToInt(Waiter.Item::line)
                .findFirst()
                .orElse(0);
        notices.accept(new Notice(line, stillRunning(run)));
      }
    }
    waiter.settle(plan.items().stream().map(Waiter.Item::run).toList(), QUEUE_MILLIS);
    return conclude(Waiter.Ending.DETACHED);
  }

  public static String stillRunning(Run run) {
    return "the code is still running after the interrupt; `jlit stop "
        + run.session().id().className()
        + "` ends it";
  }

  private Evaluated conclude(Waiter.Ending ending) {
    Conclusion conclusion =
        new Conclusion(document, workspace.sessions().pending(), policy, ending, notices);
    for (Step step : plan.steps()) {
      conclusion.add(step);
    }
    return conclusion.result(waiter.signalCode());
  }
}
