package jlit.cli.repl;

import java.io.IOError;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import jlit.host.Signals;
import jlit.interpreter.Questions;
import jlit.interpreter.Threads;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jspecify.annotations.Nullable;

/** Reads the answers to running code with line editing, and with a history of their own. */
final class LineQuestions implements Questions {
  private static final long RESET_MILLIS = 2000;

  private final LineReader reader;
  private final Signals signals;
  private @Nullable Thread reading;
  private AtomicBoolean current = new AtomicBoolean();

  LineQuestions(Terminal terminal, Signals signals) {
    this.reader =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, true)
            .option(LineReader.Option.BRACKETED_PASTE, false)
            .option(LineReader.Option.AUTO_FRESH_LINE, true)
            .parser(new DefaultParser().quoteChars(new char[0]).escapeChars(new char[0]))
            .build();
    this.signals = signals;
  }

  @Override
  public synchronized CompletableFuture<Optional<String>> ask(String prompt, boolean secret) {
    withdraw();
    CompletableFuture<Optional<String>> answer = new CompletableFuture<>();
    AtomicBoolean withdrawn = new AtomicBoolean();
    current = withdrawn;
    reading =
        Threads.start(
            "answer",
            () -> {
              // On another thread: an interrupt of this one would close the socket that the answer
              // goes to.
              Consumer<Optional<String>> give =
                  line -> Threads.start("answer", () -> answer.complete(line));
              try {
                give.accept(
                    Optional.of(
                        reader.readLine(
                            prompt.replace("%", "%%"), secret ? Character.valueOf('\0') : null)));
              } catch (UserInterruptException e) {
                if (!withdrawn.get()) {
                  signals.raise(Signals.INT);
                }
              } catch (RuntimeException | IOError e) {
                give.accept(Optional.empty());
              }
            });
    return answer;
  }

  /** Ends the open question, and waits until the terminal is as it was. */
  synchronized void withdraw() {
    if (reading != null) {
      current.set(true);
      reading.interrupt();
      Threads.join(reading, RESET_MILLIS);
      reading = null;
    }
  }
}
