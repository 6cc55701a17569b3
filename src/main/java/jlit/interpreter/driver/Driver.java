package jlit.interpreter.driver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import jlit.interpreter.Child;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Job;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Threads;
import jlit.interpreter.Tokens;
import jlit.interpreter.Unstartable;
import org.jspecify.annotations.Nullable;

/** An interpreter process that runs one of jlit's drivers. See docs/architecture.md. */
public final class Driver implements Interpreter {
  /** Bytes of requests in flight. They must fit in a pipe, or an interrupt would wait behind. */
  private static final int WINDOW = 15_000;

  private static final int MANY = 16;
  private static final long START_MILLIS = 120_000;
  private static final long EXIT_MILLIS = 5_000;
  private static final long LAST_OUTPUT_MILLIS = 500;

  private record Sent(String token, Job job) {}

  private final Language language;
  private final String name;
  private final Process process;
  private final Thread reader;
  private final String helloToken = Tokens.next();
  private final Output greeting = new Output(1 << 16);
  private final Deque<Sent> sent = new ArrayDeque<>();
  private boolean ready;
  private boolean closing;
  private volatile boolean ended;

  public static Interpreter start(Language language, Launch launch) {
    String line =
        ShellWords.execLine(language.command(launch), launch) + language.arguments(launch);
    try {
      return new Driver(language, launch, Child.start(launch, List.of("/bin/sh", "-c", line)));
    } catch (IOException e) {
      return new Unstartable(
          126, "the " + launch.className() + " interpreter could not start: " + e.getMessage());
    }
  }

  private Driver(Language language, Launch launch, Process process) {
    this.language = language;
    this.name = "the " + launch.className() + " interpreter";
    this.process = process;
    reader = Threads.start("driver output", () -> read(launch));
    Threads.start("driver exit", this::awaitExit);
  }

  private void read(Launch launch) {
    send(language.bootstrap(launch, helloToken));
    try (InputStream in = process.getInputStream()) {
      new Frames(language.mark(), new Receiver()).read(in);
    } catch (IOException e) {
      process.toHandle().destroyForcibly();
    }
    // A wrapper's relay may still be waiting for input when the interpreter behind it has gone.
    hangUp();
  }

  /** A child may hold the pipe open, so that its end is no sign of the interpreter's. */
  private void awaitExit() {
    try {
      process.waitFor();
    } catch (InterruptedException e) {
      return;
    }
    hangUp();
    if (language.watcher() != Language.Watcher.APART) {
      Child.signalGroup(process, "KILL");
    }
    Threads.join(reader, LAST_OUTPUT_MILLIS);
    synchronized (this) {
      ended = true;
      notifyAll();
    }
  }

  @Override
  public void run(List<? extends Job> jobs) {
    Job first = jobs.get(0);
    if (!language.offers(first.request().kind())) {
      first.finish(first.request().notOffered());
      return;
    } else if (!awaitReady(first)) {
      return;
    }
    // Held across the check and the write, so that an interrupt falls before or after both.
    synchronized (process) {
      if (first.interruptWanted()) {
        first.finish(Outcome.of(Outcome.Status.INTERRUPTED));
        return;
      }
      first.begin();
      send(enqueue(jobs));
    }
    synchronized (this) {
      while (!sent.isEmpty() && !ended && Threads.await(this, 0)) {}
      if (!sent.isEmpty()) {
        sent.getFirst().job.finish(death());
        sent.clear();
      }
    }
  }

  /** Finishes the job when the driver is not going to take it. */
  private synchronized boolean awaitReady(Job job) {
    long deadline = System.nanoTime() / 1_000_000 + START_MILLIS;
    while (!ready && !ended && !job.interruptWanted()) {
      long left = deadline - System.nanoTime() / 1_000_000;
      if (left <= 0 || !Threads.await(this, left)) {
        killTree();
        job.output().write(greeting.text());
        job.finish(
            Outcome.died(1, name + " did not answer within " + START_MILLIS / 1000 + " seconds"));
        return false;
      }
    }
    if (ended) {
      job.output().write(ready ? "" : greeting.text());
      job.finish(death());
    }
    return !ended;
  }

  private synchronized String enqueue(List<? extends Job> jobs) {
    StringBuilder requests = new StringBuilder();
    int bytes = 0;
    for (Job job : jobs) {
      String token = Tokens.next();
      String request = language.request(token, job.request(), !sent.isEmpty());
      bytes += request.getBytes(UTF_8).length;
      if (!sent.isEmpty() && (bytes > WINDOW || !language.chains())) {
        break;
      }
      requests.append(request);
      sent.add(new Sent(token, job));
    }
    return requests.toString();
  }

  private Outcome death() {
    int code = process.isAlive() ? 1 : process.exitValue();
    if (closing) {
      return Outcome.died(code, name + " was stopped");
    }
    String said = ready ? "" : "\n" + greeting.text();
    return Outcome.died(
        code,
        name
            + (ready ? " died" : " could not start")
            + " (exit code "
            + code
            + ")"
            + said.stripTrailing());
  }

  @Override
  public void interrupt() {
    synchronized (process) {
      boolean running;
      synchronized (this) {
        running = !sent.isEmpty();
        notifyAll();
      }
      if (running && language.watcher() == Language.Watcher.NONE) {
        Child.signalGroup(process, "INT");
      } else if (running) {
        send("\3\n");
      }
    }
  }

  @Override
  public void close() {
    boolean idle;
    synchronized (this) {
      closing = true;
      idle = ready && sent.isEmpty();
    }
    // Listed first: a child that left the process group cannot be found once its parent is gone.
    List<ProcessHandle> children = Child.descendants(process);
    if (idle && language.watcher() != Language.Watcher.NONE) {
      send("quit\n");
      Child.await(process, EXIT_MILLIS);
    } else if (!ready) {
      killTree();
    }
    // Not here, where a write that the process never reads would hold the stream's lock.
    Threads.start("driver hang-up", this::hangUp);
    if (!Child.await(process, 1000)) {
      killTree();
      Child.await(process, 1000);
    }
    children.forEach(ProcessHandle::destroyForcibly);
    Threads.join(reader, LAST_OUTPUT_MILLIS);
  }

  private void killTree() {
    process.descendants().forEach(ProcessHandle::destroyForcibly);
    process.toHandle().destroyForcibly();
  }

  @Override
  public OptionalInt exitCode() {
    return process.isAlive() ? OptionalInt.empty() : OptionalInt.of(process.exitValue());
  }

  @Override
  public Optional<ProcessHandle> process() {
    return Optional.of(process.toHandle());
  }

  private void send(String text) {
    try {
      process.getOutputStream().write(text.getBytes(UTF_8));
      process.getOutputStream().flush();
    } catch (IOException e) {
      // The process has gone, which awaitExit reports.
    }
  }

  private void hangUp() {
    Child.hangUp(process);
  }

  private final class Receiver implements Frames.Receiver {
    @Override
    public @Nullable String token() {
      synchronized (Driver.this) {
        return !ready ? helloToken : sent.isEmpty() ? null : sent.getFirst().token;
      }
    }

    @Override
    public boolean manyInFlight() {
      synchronized (Driver.this) {
        return sent.size() > MANY;
      }
    }

    /** What a background child prints between runs belongs to no result. */
    private @Nullable Output target() {
      synchronized (Driver.this) {
        return !ready ? greeting : sent.isEmpty() ? null : sent.getFirst().job.output();
      }
    }

    @Override
    public void output(byte[] bytes, int offset, int length) {
      Output output = target();
      if (output != null) {
        output.write(bytes, offset, length);
      }
    }

    @Override
    public void frame(List<String> fields) {
      if (fields.get(0).equals("display")) {
        Optional.ofNullable(target())
            .ifPresent(output -> output.display("", Replies.display(fields)));
        return;
      }
      synchronized (Driver.this) {
        Sent done = sent.poll();
        ready = true;
        if (done != null && !fields.get(0).equals("skipped")) {
          boolean untold =
              language.watcher() == Language.Watcher.NONE && done.job.interruptWanted();
          done.job.finish(
              untold ? Outcome.of(Outcome.Status.INTERRUPTED) : Replies.outcome(fields));
          if (!sent.isEmpty() && fields.get(0).equals("ok")) {
            sent.getFirst().job.begin();
          }
        }
        if (sent.isEmpty()) {
          Driver.this.notifyAll();
        }
      }
    }
  }
}
