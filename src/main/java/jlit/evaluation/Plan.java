package jlit.evaluation;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import jlit.document.Document;
import jlit.document.InlineValue;
import jlit.document.Notice;
import jlit.document.Section;
import jlit.document.SectionOptions;
import jlit.interpreter.Request;
import jlit.session.PendingRuns;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;
import jlit.session.Terms;
import org.jspecify.annotations.Nullable;

/** Decides for each selected section whether it runs or collects, and queues the new runs. */
final class Plan {
  private final Document document;
  private final Workspace workspace;
  private final Map<Integer, Run> runsByNumber = new HashMap<>();
  private final Policy policy;
  private final Consumer<Notice> notices;
  private final List<Step> steps = new ArrayList<>();
  private final List<Waiter.Item> items = new ArrayList<>();
  private final List<Run> fresh = new ArrayList<>();
  private final Map<String, Session> opened = new HashMap<>();
  private final Map<String, Deque<PendingRuns.Entry>> unmarked = new HashMap<>();
  private final Set<String> collecting = new HashSet<>();
  private List<Run> before = new ArrayList<>();

  Plan(Document document, Workspace workspace, Policy policy, Consumer<Notice> notices) {
    this.document = document;
    this.workspace = workspace;
    this.policy = policy;
    this.notices = notices;
  }

  List<Step> steps() {
    return steps;
  }

  List<Waiter.Item> items() {
    return items;
  }

  /** With {@code collectOnly}, a section that has no run under way is passed over. */
  void add(List<Section> sections, boolean collectOnly) {
    indexUnmarked(sections, collectOnly);
    for (Section section : sections) {
      if (section.code().options().skip()) {
        continue;
      }
      String name = section.code().options().session();
      PendingRuns.Entry entry = workspace.runs(section) ? entryOf(section, collectOnly) : null;
      // A second section with the same marker is a copy, which has not run.
      if (entry != null
          && (collectOnly || (!entry.run().skipped() && collecting.add(entry.run().token())))) {
        collect(entry.run(), section.line());
        runsByNumber.put(section.number(), entry.run());
        steps.add(new Step(section, entry.run(), values(section.values(), name, entry), entry));
      } else if (!collectOnly) {
        Run run = workspace.runs(section) ? start(section) : null;
        steps.add(new Step(section, run, values(section.values(), name, null), entry));
      }
    }
  }

  void addLoose(List<InlineValue> values) {
    steps.add(new Step(null, null, values(values, "", null), null));
  }

  static SessionId sessionOf(Section section, Workspace workspace) {
    return workspace.id(section.code().className(), section.code().options().session());
  }

  void submit() {
    workspace.sessions().submit(fresh);
  }

  /**
   * A section without a result has no marker. It is known by its code, for as long as it runs or a
   * marker of the same call is among the selected sections.
   */
  private void indexUnmarked(List<Section> sections, boolean collectOnly) {
    List<PendingRuns.Entry> entries = workspace.sessions().pending().unmarked();
    Set<String> calls = new HashSet<>();
    for (Section section : entries.isEmpty() ? List.<Section>of() : sections) {
      PendingRuns.Entry marked = markedEntry(section);
      if (marked != null) {
        calls.add(marked.call());
      }
    }
    for (PendingRuns.Entry entry : entries) {
      if (collectOnly
          ? !workspace.sessions().pending().isCollected(entry)
          : !entry.done() || calls.contains(entry.call())) {
        unmarked
            .computeIfAbsent(
                key(entry.run().session().id(), entry.run().request().code()),
                key -> new ArrayDeque<>())
            .add(entry);
      } else if (!collectOnly) {
        workspace.sessions().pending().collected(entry);
      }
    }
  }

  private static String key(SessionId id, String code) {
    return id.key() + "\0" + code;
  }

  private PendingRuns.@Nullable Entry markedEntry(Section section) {
    String token = section.pendingToken();
    return token == null
        ? null
        : workspace.sessions().pending().find(token, sessionOf(section, workspace));
  }

  private PendingRuns.@Nullable Entry entryOf(Section section, boolean collectOnly) {
    PendingRuns.Entry entry = markedEntry(section);
    if (entry == null && section.pendingToken() != null) {
      notices.accept(
          new Notice(
              section.line(),
              "the session does not know this pending run"
                  + (collectOnly ? "" : ", so the section runs anew")));
    } else if (entry == null && !unmarked.isEmpty()) {
      Deque<PendingRuns.Entry> same =
          unmarked.get(key(sessionOf(section, workspace), section.code().text()));
      entry = same == null ? null : same.poll();
    }
    return entry;
  }

  private List<Step.Value> values(
      List<InlineValue> places, String sessionName, PendingRuns.@Nullable Entry entry) {
    if (places.isEmpty() || !workspace.enabled("python")) {
      return List.of();
    }
    List<Run> earlier = new ArrayList<>(entry == null ? List.of() : entry.values());
    List<Step.Value> values = new ArrayList<>();
    for (InlineValue place : places) {
      Run run =
          earlier.stream()
              .filter(old -> old.request().code().equals(place.expression()))
              .findFirst()
              .orElse(null);
      if (run != null) {
        earlier.remove(run);
        collect(run, place.line());
        values.add(new Step.Value(place, run));
      } else if (entry == null) {
        Request request = new Request(Request.Kind.VALUE, place.expression());
        values.add(
            new Step.Value(
                place,
                start(
                    workspace.id("python", sessionName),
                    request,
                    new Terms(strict(), false, 0, "", ""),
                    place.line())));
      }
    }
    return values;
  }

  private void collect(Run run, int line) {
    before.add(run);
    items.add(new Waiter.Item(run, line, false));
  }

  private boolean strict() {
    boolean strict = false;
    for (Run earlier : before) {
      strict |= policy.exceptionExit(earlier.session()).isPresent();
    }
    return strict;
  }

  private Run start(Section section) {
    SectionOptions options = section.code().options();
    Terms terms =
        new Terms(
            strict(),
            options.raises(),
            options.timeoutMillis(),
            Staleness.place(section, workspace),
            Staleness.fingerprint(section));
    boolean unseen =
        policy.kind() == Request.Kind.SECTION
            && section.results().isEmpty()
            && !policy.insertResults();
    UnaryOperator<String> insertions =
        section.code().className().equals("ai")
            ? References.of(section, document.sections(), runsByNumber)
            : UnaryOperator.identity();
    Run run =
        start(
            sessionOf(section, workspace),
            new Request(
                unseen ? Request.Kind.UNSEEN : policy.kind(), section.code().text(), insertions),
            terms,
            section.line());
    runsByNumber.put(section.number(), run);
    return run;
  }

  private Run start(SessionId id, Request request, Terms terms, int line) {
    Session session = opened.get(id.label());
    if (session == null) {
      session = workspace.open(id);
      opened.put(id.label(), session);
    }
    Run run = new Run(session, request, workspace.newOutput(id.className()), before, terms);
    before = new ArrayList<>(1);
    before.add(run);
    fresh.add(run);
    items.add(new Waiter.Item(run, line, true));
    return run;
  }
}
