package jlit.interpreter;

/** One request as an interpreter sees it. */
public interface Job {
  Request request();

  Output output();

  /** True once an interrupt is meant for this job, even one that came before it began. */
  boolean interruptWanted();

  /** The interpreter is up and has turned to this job. */
  void begin();

  void finish(Outcome outcome);
}
