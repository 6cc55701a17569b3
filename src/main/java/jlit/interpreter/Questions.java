package jlit.interpreter;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** A person whom running code can ask. */
public interface Questions {
  /**
   * Returns at once. The answer is a line without its end, or empty for the end of the input. A
   * question that a later one replaces may never be answered.
   *
   * @param secret whether the answer must not be shown as it is typed
   */
  CompletableFuture<Optional<String>> ask(String prompt, boolean secret);
}
