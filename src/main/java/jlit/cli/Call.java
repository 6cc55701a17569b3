package jlit.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;
import jlit.app.Engine;
import jlit.document.Document;
import jlit.document.Notice;
import jlit.document.Section;
import jlit.document.Selection;
import jlit.evaluation.EvaluationOptions;
import jlit.evaluation.Ledger;
import jlit.evaluation.Waiter;
import jlit.evaluation.Workspace;
import jlit.host.Errors;
import jlit.host.Installation;
import jlit.host.Invocation;
import jlit.host.RuntimeDirectory;
import jlit.interpreter.Languages;
import jlit.interpreter.Launch;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.json.Json;
import jlit.session.History;
import jlit.session.Run;
import jlit.session.Session;
import jlit.session.SessionId;
import jlit.session.Sessions;
import jlit.session.Terms;
import org.jspecify.annotations.Nullable;

/** What a command works with: its settings, its caller, and the sessions that these lead to. */
final class Call implements Workspace {
  private final Invocation invocation;
  private final Installation installation;
  private final Settings settings;
  private final Console console;
  private final Engine engine;
  private final Sessions sessions;
  private final Classes classes;
  private final Map<String, Session> opened = new HashMap<>();
  private final EvaluationOptions policy;
  private final Map<String, SessionId> ids = new ConcurrentHashMap<>();

  Call(
      Invocation invocation,
      Installation installation,
      Settings settings,
      Console console,
      Engine engine) {
    this.engine = engine;
    this.invocation = invocation;
    this.installation = installation;
    this.settings = settings;
    this.console = console;
    this.sessions = engine.sessions();
    this.classes = new Classes(settings, invocation);
    this.policy = new PolicyOptions(settings).policy();
  }

  /** The same call for one file that is evaluated in place. */
  Call forFile(Path path, Console messages, Engine own) {
    return new Call(invocation, installation, settings.forFile(path), messages, own);
  }

  Invocation invocation() {
    return invocation;
  }

  Installation installation() {
    return installation;
  }

  Settings settings() {
    return settings;
  }

  Console console() {
    return console;
  }

  Classes classes() {
    return classes;
  }

  EvaluationOptions policy() {
    return policy;
  }

  /** A waiter that hears the caller's signals. */
  Waiter waiter() {
    return waiter(policy);
  }

  Waiter waiter(EvaluationOptions terms) {
    Waiter waiter = new Waiter(terms, console);
    invocation.caller().signals().listen(waiter::signal);
    return waiter;
  }

  /** Whether standard input is a keyboard, from which nobody meant to give a document. */
  boolean typing() {
    return invocation.caller().isTerminal(0) && !settings.flag(Option.TTY);
  }

  /** The document on standard input. */
  Document document() throws IOException {
    if (typing()) {
      throw new UsageError("pipe a document in, or give --tty to type one");
    }
    return parse(
        invocation.caller().readInput(), Settings.documentName(invocation), console::notice);
  }

  Document parse(byte[] bytes, @Nullable String fileName, Consumer<Notice> warnings) {
    Document document =
        Document.read(bytes, settings.charset(), settings.filetype(fileName), classes.markers());
    document.outline().warnings().forEach(warnings);
    return document;
  }

  /** The sections that the LOCS operand chooses. */
  List<Section> selected(Document document) {
    String locs = settings.operand("");
    if (locs.isBlank()) {
      return document.sections();
    }
    int stale = locs.contains("stale") ? ledger().firstStale(document, this) : 0;
    Map<String, Predicate<Section>> named =
        Map.of(
            "all",
            section -> true,
            "pending",
            section -> section.pendingToken() != null,
            "stale",
            section -> section.number() >= stale);
    return Selection.of(locs, document.sections(), named, console::notice);
  }

  @Override
  public Sessions sessions() {
    return sessions;
  }

  @Override
  public boolean enabled(String className) {
    // No two answers of a model are the same, and each costs money.
    return classes.enabled(className)
        && !(className.equals("ai") && settings.command().equals("check"));
  }

  void requireEnabled(String className) throws IOException {
    if (!enabled(sessions.live(id(className)) != null ? className : classes.checked(className))) {
      throw new IOException("the " + className + " interpreter is disabled by the user");
    }
  }

  @Override
  public String documentKey() {
    return settings.directory() + "\0" + console.file();
  }

  Engine engine() {
    return engine;
  }

  @Override
  public Ledger ledger() {
    return engine.ledger();
  }

  @Override
  public Run newRun(SessionId id, Request request, List<Run> after, Terms terms) {
    return new Run(
        opened.computeIfAbsent(id.key(), key -> open(id)),
        request,
        newOutput(id.className()),
        after,
        terms);
  }

  SessionId id(String className) {
    return id(className, "");
  }

  @Override
  public SessionId id(String className, String name) {
    return ids.computeIfAbsent(
        name.isEmpty() ? className : className + ":" + name, key -> classes.id(className, name));
  }

  Session open(String className) {
    return open(id(className));
  }

  Session open(SessionId id) {
    String className = id.className();
    Launch launch = classes.launch(className, classes.spec(className));
    Session session = open(id, launch, OptionalInt.empty());
    if (sessions.outliveCalls() && session.lostItsDirectory()) {
      console.warn(
          "the directory of the "
              + className
              + " session has been deleted or replaced; `jlit restart "
              + className
              + "` starts it in the new one");
    }
    if (!launch.auto()
        && !launch.spec().equals(session.launch().spec())
        && !Languages.command(launch).equals(session.command())) {
      console.warn(
          "the "
              + className
              + " session runs "
              + session.command()
              + ", not "
              + Languages.command(launch)
              + "; `jlit restart "
              + className
              + "` with the same options changes that");
    }
    return session;
  }

  Session open(SessionId id, Launch launch, OptionalInt exceptionExit) {
    Session session = sessions.open(id, launch, exceptionExit, this::history, console::warn);
    if (settings.number(Option.DEBUG, Integer.MAX_VALUE).orElse(0) > 0) {
      console.warn(
          launch.className() + " session " + session.id().auxdir() + " runs " + session.command());
    }
    return session;
  }

  private Optional<History> history() {
    try {
      return sessions.outliveCalls()
          ? Optional.of(new History(StateDirectory.ensure(invocation)))
          : Optional.empty();
    } catch (IOException e) {
      console.warn("this session's runs are not kept: " + Errors.describe(e));
      return Optional.empty();
    }
  }

  Output newOutput(String className) {
    Output output = new Output(policy.maxOutput());
    if (settings.flag(Option.KEEP_READOUT)) {
      output.listen(Readout.in(id(className).auxdir(), RuntimeDirectory.of(invocation)));
    }
    return output;
  }

  /** The sessions of the class that the operand names, or of all; named ones included. */
  List<SessionId> chosenSessions() {
    String operand = settings.operand("all");
    // A language whose session is running can be named without the --lang that started it.
    Set<String> names = new LinkedHashSet<>(classes.names());
    sessions.ids().stream()
        .filter(id -> id.within(id(id.className())))
        .forEach(id -> names.add(id.className()));
    Collection<String> chosen =
        operand.equals("all")
            ? names
            : List.of(names.contains(operand) ? operand : classes.checked(operand));
    return chosen.stream().flatMap(className -> sessions.family(id(className)).stream()).toList();
  }

  /** Prints a command's answer: the fields with --json, else the text. */
  void answer(Supplier<Json> fields, String text) throws IOException {
    if (settings.flag(Option.JSON)) {
      console.printJson(fields.get());
    } else {
      console.print(text);
    }
  }

  /** Queues one request that belongs to no document. */
  Run submit(Session session, Request request, Output output) {
    Run run = new Run(session, request, output, List.of(), Terms.NONE);
    sessions.submit(List.of(run));
    return run;
  }
}
