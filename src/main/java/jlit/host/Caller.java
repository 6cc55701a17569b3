package jlit.host;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** The streams and signals of the process that called jlit. */
public interface Caller {
  /** All of standard input; an {@link InputTooLarge} if it is. */
  byte[] readInput() throws IOException;

  /**
   * Standard input, which the caller prints itself should the command not get to. Of one that is
   * too large it is the start; when that is printed back, the caller adds the rest.
   */
  byte[] readDocument() throws IOException;

  /** Standard input as it comes, for a server. A call uses either this or the other two. */
  default InputStream openInput() throws IOException {
    return new ByteArrayInputStream(readInput());
  }

  /** Whether a person is there to see the output, and to {@link #ask}. */
  default boolean canAsk() {
    return isTerminal(0) && isTerminal(1);
  }

  /**
   * Shows a prompt, and returns at once. The answer is a line without its end, or empty for the end
   * of the input. A later question replaces this one.
   */
  default CompletableFuture<Optional<String>> ask(String prompt, boolean secret) {
    return CompletableFuture.completedFuture(Optional.empty());
  }

  /** From now on the call must not be repeated. Any other use of the caller says so too. */
  default void begin() throws IOException {}

  void out(byte[] bytes, int offset, int length) throws IOException;

  /** Never fails: there would be nowhere to say so. */
  void err(String text);

  boolean isTerminal(int descriptor);

  Signals signals();
}
