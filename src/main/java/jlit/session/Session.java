package jlit.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.concurrent.ConcurrentHashMap;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Interpreters;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.interpreter.Threads;
import org.jspecify.annotations.Nullable;

/** A live interpreter and its queue. Runs go in the order in which they were submitted. */
public final class Session {
  /** How long interrupted code gets to end before it counts as still running. */
  public static final long GRACE_MILLIS = 3000;

  private static final int MOST_AT_ONCE = 200;

  private final SessionId id;
  private final Launch launch;
  private final @Nullable History history;
  private final long opened = System.nanoTime();
  private volatile String command;
  private volatile String directoryKey = "";
  private final OptionalInt exceptionExit;
  private volatile @Nullable Interpreter interpreter;
  private final Deque<Run> queue = new ArrayDeque<>();
  private final Map<String, String> fingerprints = new ConcurrentHashMap<>();
  private final Thread worker;

  /** The head of the queue while the interpreter has it. */
  private List<Run> handedOver = List.of();

  private boolean closed;

  Session(SessionId id, Launch launch, OptionalInt exceptionExit, @Nullable History history) {
    this.history = history;
    this.id = id;
    this.launch = launch;
    this.exceptionExit = exceptionExit;
    this.command = Interpreters.command(launch);

    this.worker = Threads.start("session " + id.className(), this::work);
  }

  /**
   * Happens by itself when the first run's turn comes: a section before it may build what it needs.
   */
  public synchronized Interpreter start() {
    Interpreter started = interpreter;
    if (started == null) {
      command = Interpreters.command(launch);
      directoryKey = directoryKey();
      started = Interpreters.start(launch);
      interpreter = started;
    }
    return started;
  }

  void reconsider(Launch caller) {
    Interpreter started = interpreter;
    if (started != null) {
      started.reconsider(caller);
    }
  }

  /** Whether the directory that it started in is no longer the one of that name. */
  public boolean lostItsDirectory() {
    return interpreter != null && !directoryKey.equals(directoryKey());
  }

  private String directoryKey() {
    try {
      return String.valueOf(
          Files.readAttributes(launch.directory(), BasicFileAttributes.class).fileKey());
    } catch (IOException e) {
      return "";
    }
  }

  /** Whether it has an interpreter that lives, or runs that will start one. */
  public boolean isLive() {
    return interpreter == null ? !unfinished().isEmpty() : exitCode().isEmpty();
  }

  public SessionId id() {
    return id;
  }

  public Launch launch() {
    return launch;
  }

  /** The command line that its SPEC stood for at the start. */
  public String command() {
    return command;
  }

  /** The --exception-exit that it was started with. */
  public OptionalInt exceptionExit() {
    return exceptionExit;
  }

  /** Empty while the interpreter lives. */
  public OptionalInt exitCode() {
    Interpreter started = interpreter;
    return started == null ? OptionalInt.empty() : started.exitCode();
  }

  public Optional<ProcessHandle> process() {
    return Optional.ofNullable(interpreter).flatMap(Interpreter::process);
  }

  public Optional<Path> connectionFile() {
    return Optional.ofNullable(interpreter).flatMap(Interpreter::connectionFile);
  }

  /** Whether the last run at a place had this fingerprint, and succeeded. */
  public boolean hasRun(String place, String fingerprint) {
    return fingerprint.equals(fingerprints.get(place));
  }

  public long ageSeconds() {
    return (System.nanoTime() - opened) / 1_000_000_000;
  }

  /** A null outcome stands for a run that has not ended. */
  void record(Run run, @Nullable Outcome outcome) {
    boolean sectionThatNeverRan =
        outcome != null
            && outcome.status() == Outcome.Status.SKIPPED
            && !run.terms().place().isEmpty();
    if (history != null && run.isRecorded() && !sectionThatNeverRan) {
      history.add(RunRecord.of(run, outcome, run.output().text()));
    }
  }

  void ended(Run run, boolean failed) {
    if (!run.terms().place().isEmpty()) {
      fingerprints.put(run.terms().place(), failed ? "" : run.terms().fingerprint());
    }
  }

  void watch(Run run) {
    Threads.start("timeout", new Watchdog(run, start())::watch);
  }

  /** The run that the interpreter works on. */
  public synchronized @Nullable Run active() {
    for (Run run : handedOver) {
      if (!run.done()) {
        return run;
      }
    }
    return null;
  }

  public synchronized List<Run> unfinished() {
    return queue.stream().filter(run -> !run.done()).toList();
  }

  /** Interrupts the active run, and returns it; the queue goes on. */
  public synchronized @Nullable Run interrupt() {
    Run run = active();
    if (run != null) {
      run.wantInterrupt();
      start().interrupt();
    }
    return run;
  }

  /** Takes a run out of the queue, or interrupts it. Cancel a chain from its end. */
  public synchronized void cancel(Run run) {
    run.cancel();
    if (!handedOver.contains(run)) {
      run.finish(Outcome.of(Outcome.Status.SKIPPED));
    } else if (run == active()) {
      interrupt();
    }
  }

  synchronized void submit(Run run) {
    if (closed) {
      run.finish(Outcome.died(1, "the " + id.className() + " session was stopped"));
    } else {
      queue.add(run);
      notifyAll();
    }
  }

  void close() {
    synchronized (this) {
      closed = true;
      for (Run run : queue) {
        if (!handedOver.contains(run)) {
          run.finish(Outcome.died(1, "the " + id.className() + " session was stopped"));
        }
      }
      notifyAll();
    }
    Interpreter started = interpreter;
    if (started != null) {
      started.close();
    }
    worker.interrupt();
  }

  private void work() {
    for (Run head; (head = awaitHead()) != null; ) {
      try {
        List<Run> runs = handOver(head, head.awaitTurn());
        if (!runs.isEmpty()) {
          start().run(runs);
        }
      } catch (RuntimeException | OutOfMemoryError e) {
        Optional.ofNullable(interpreter).ifPresent(Interpreter::close);
        head.finish(Outcome.died(1, "jlit lost the interpreter: " + e));
      }
    }
  }

  private synchronized @Nullable Run awaitHead() {
    handedOver = List.of();
    while (true) {
      while (!queue.isEmpty() && queue.getFirst().done()) {
        queue.removeFirst();
      }
      if (!queue.isEmpty() || closed || !Threads.await(this, 0)) {
        return queue.peekFirst();
      }
    }
  }

  private synchronized List<Run> handOver(Run head, boolean mayRun) {
    if (!mayRun || closed || head.cancelled() || head.done()) {
      head.finish(Outcome.of(Outcome.Status.SKIPPED));
      return List.of();
    }
    start();
    List<Run> runs = new ArrayList<>();
    for (Run run : queue) {
      if (runs.size() == MOST_AT_ONCE || (run != head && !run.follows(runs.get(runs.size() - 1)))) {
        break;
      }
      runs.add(run);
    }
    handedOver = runs;
    return runs;
  }
}
