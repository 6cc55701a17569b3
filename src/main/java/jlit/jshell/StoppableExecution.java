package jlit.jshell;

import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import jdk.jshell.execution.DirectExecutionControl;
import jdk.jshell.spi.ExecutionControl;
import jdk.jshell.spi.ExecutionControlProvider;
import jdk.jshell.spi.ExecutionEnv;

/**
 * Runs snippets on Java 20 and later, where no thread can be stopped from outside. JShell's own
 * engine for those cannot load some valid classes (JDK-8366926), and waits for library code for
 * ever.
 */
final class StoppableExecution extends DirectExecutionControl implements ExecutionControlProvider {
  private static final long PATIENCE_MILLIS = 1000;
  private static final long LOOK_MILLIS = 20;

  private final PrintStream out;
  private volatile Runnable halt = () -> {};

  StoppableExecution(PrintStream out) {
    this.out = out;
  }

  @Override
  public String name() {
    return "jlit";
  }

  @Override
  public ExecutionControl generate(ExecutionEnv environment, Map<String, String> parameters) {
    return this;
  }

  @Override
  public void load(ClassBytecodes[] classes)
      throws ClassInstallException, NotImplementedException, EngineTerminationException {
    super.load(
        Stream.of(classes)
            .map(each -> new ClassBytecodes(each.name(), StopChecks.addTo(each.bytecodes())))
            .toArray(ClassBytecodes[]::new));
  }

  @Override
  protected String invoke(Method snippet) throws Exception {
    StopChecks.Group group = new StopChecks.Group();
    FutureTask<String> task = new FutureTask<>(() -> valueString(snippet.invoke(null)));
    Thread thread = new Thread(group, task, "section");
    thread.start();
    halt = () -> group.halt(thread);
    try {
      while (thread.isAlive() && group.millisSinceStop() < PATIENCE_MILLIS) {
        thread.join(LOOK_MILLIS);
      }
      if (thread.isAlive()) {
        out.println(
            "jlit: library code goes on in the background until it returns; a restart ends it");
      }
      if (group.isStopped()) {
        throw new StoppedException();
      }
      return task.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof InvocationTargetException thrown
          ? thrown
          : new InvocationTargetException(e.getCause());
    } finally {

      group.release();
    }
  }

  @Override
  public void stop() {
    halt.run();
  }
}
