package jlit.interpreter;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;

/** Something that runs code and keeps its state. One thread calls {@link #run}; any the rest. */
public interface Interpreter {
  /**
   * Runs and finishes the first job. It may go on with the jobs after it, in order, as long as each
   * succeeds and no interrupt comes; those that it leaves unfinished have not run.
   */
  void run(List<? extends Job> jobs);

  /** Hears the settings of a later call. A process can take none of them. */
  default void reconsider(Launch caller) {}

  /** Interrupts the job that runs now, if there is one. Does not wait for it. */
  void interrupt();

  /** Ends the interpreter and its children. A job that runs is finished as dead. */
  void close();

  /** Empty while it lives. */
  OptionalInt exitCode();

  /** The process on this machine, when there is one. */
  Optional<ProcessHandle> process();

  /** By which another Jupyter client can attach. */
  default Optional<Path> connectionFile() {
    return Optional.empty();
  }
}
