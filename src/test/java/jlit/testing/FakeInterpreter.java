package jlit.testing;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import jlit.interpreter.Failure;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Job;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.interpreter.Request;
import jlit.interpreter.Threads;

/**
 * An interpreter with no process, for {@code new Sessions(null, new FakeInterpreter.Factory())}. An
 * inline value evaluates to its own text. Other code is a script with one command on each line, and
 * any other line does nothing:
 *
 * <ul>
 *   <li>{@code print TEXT} prints a line, and {@code flood N} prints N lines of 1024 bytes;
 *   <li>{@code fail MESSAGE}, {@code exit CODE} and {@code die CODE} end the job in that way;
 *   <li>{@code wait GATE} waits until {@link Factory#open} opens the gate, or for an interrupt;
 *   <li>{@code hang GATE} does the same, but ignores interrupts.
 * </ul>
 */
public final class FakeInterpreter implements Interpreter {
  /** Starts fake interpreters, and records what all of them do. */
  public static final class Factory implements Function<Launch, Interpreter> {
    private final List<FakeInterpreter> started = new CopyOnWriteArrayList<>();
    private final List<String> ran = new CopyOnWriteArrayList<>();
    private final Set<String> heldLocks = ConcurrentHashMap.newKeySet();
    private final Set<String> reached = ConcurrentHashMap.newKeySet();
    private final Set<String> opened = ConcurrentHashMap.newKeySet();

    @Override
    public Interpreter apply(Launch launch) {
      noteLocks();
      FakeInterpreter interpreter = new FakeInterpreter(this, launch);
      started.add(interpreter);
      return interpreter;
    }

    public List<FakeInterpreter> started() {
      return List.copyOf(started);
    }

    /** The code of every job that has begun, stripped, in order. */
    public List<String> ran() {
      return List.copyOf(ran);
    }

    /** The locks under which an interpreter was started or called, or {@link #noteLocks} ran. */
    public Set<String> heldLocks() {
      return Set.copyOf(heldLocks);
    }

    public void noteLocks() {
      heldLocks.addAll(Locks.held());
    }

    /** Waits until a job has come to this gate. */
    public void awaitAt(String gate) {
      Await.until("a job is at the gate " + gate, () -> reached.contains(gate));
    }

    /** Opens a gate for good. */
    public void open(String gate) {
      opened.add(gate);
      started.forEach(FakeInterpreter::wake);
    }
  }

  public static final String FLOOD_LINE = "x".repeat(1023) + "\n";

  private final Factory factory;
  private final Launch launch;
  private volatile OptionalInt exitCode = OptionalInt.empty();

  private FakeInterpreter(Factory factory, Launch launch) {
    this.factory = factory;
    this.launch = launch;
  }

  public Launch launch() {
    return launch;
  }

  @Override
  public void run(List<? extends Job> jobs) {
    factory.noteLocks();
    Job job = jobs.get(0);
    if (job.interruptWanted()) {
      job.finish(Outcome.of(Outcome.Status.INTERRUPTED));
    } else if (exitCode.isPresent()) {
      job.finish(death());
    } else {
      job.begin();
      factory.ran.add(job.request().code().strip());
      job.finish(
          job.request().kind() == Request.Kind.VALUE
              ? Outcome.ok(job.request().code())
              : obey(job));
    }
  }

  private Outcome obey(Job job) {
    for (String line : job.request().code().lines().toList()) {
      String command = line.split(" ", 2)[0];
      String operand = line.substring(command.length()).strip();
      switch (command) {
        case "print" -> job.output().write(operand + "\n");
        case "flood" -> {
          for (int i = Integer.parseInt(operand); i > 0; i--) {
            job.output().write(FLOOD_LINE);
          }
        }
        case "fail" -> {
          job.output().write("Failed: " + operand + "\n");
          return Outcome.error(new Failure("Failed", operand, 0));
        }
        case "exit" -> {
          return new Outcome(Outcome.Status.EXITED, Integer.parseInt(operand), null, null);
        }
        case "die" -> die(Integer.parseInt(operand));
        case "wait" -> pass(operand, job::interruptWanted);
        case "hang" -> pass(operand, () -> false);
        default -> {}
      }
      if (exitCode.isPresent()) {
        return death();
      } else if (job.interruptWanted()) {
        return Outcome.of(Outcome.Status.INTERRUPTED);
      }
    }
    return Outcome.ok(null);
  }

  private synchronized void pass(String gate, BooleanSupplier interrupted) {
    factory.reached.add(gate);
    while (!factory.opened.contains(gate)
        && !interrupted.getAsBoolean()
        && exitCode.isEmpty()
        && Threads.await(this, 0)) {}
  }

  private synchronized void wake() {
    notifyAll();
  }

  private Outcome death() {
    return Outcome.died(exitCode.orElse(1), "the fake interpreter died");
  }

  /** Ends the interpreter, as if its process had exited. */
  public synchronized void die(int code) {
    exitCode = OptionalInt.of(exitCode.orElse(code));
    notifyAll();
  }

  @Override
  public void interrupt() {
    factory.noteLocks();
    wake();
  }

  @Override
  public void close() {
    factory.noteLocks();
    die(0);
  }

  @Override
  public OptionalInt exitCode() {
    factory.noteLocks();
    return exitCode;
  }

  @Override
  public Optional<ProcessHandle> process() {
    return Optional.empty();
  }
}
