package jlit.interpreter.jupyter;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import jlit.interpreter.Outcome;
import org.jspecify.annotations.Nullable;

/** The way to one kernel: a process of jlit's, another's, or a server's. */
interface Link {
  /** May take a while. From then on the receiver gets every message, on one thread. */
  void open(Consumer<Message> receiver) throws IOException;

  void send(Message message) throws IOException;

  /** The kernel has answered. */
  default void established() {}

  /** Why the kernel can no longer be used; null while it can. */
  @Nullable Outcome loss();

  /** How long an open link may stay silent before its first answer. */
  long patienceMillis();

  /** The likely cause of that silence. */
  String silence();

  void interrupt() throws IOException;

  /** With {@code gently}, the kernel is idle and gets time to end by itself. */
  void close(boolean gently);

  default Optional<ProcessHandle> process() {
    return Optional.empty();
  }

  default Optional<Path> connectionFile() {
    return Optional.empty();
  }
}
