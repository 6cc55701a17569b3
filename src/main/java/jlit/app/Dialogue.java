package jlit.app;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import jlit.interpreter.Questions;
import jlit.session.OutputFeed;
import org.jspecify.annotations.Nullable;

/** Puts one run's questions to a person, each after the output that came before it. */
final class Dialogue implements Questions {
  /** Code that swallows more interrupts than this, and asks nothing, is left like any other. */
  private static final int MOST_INTERRUPTS = 2;

  private final Person person;
  private final ExecutorService asker = Executors.newSingleThreadExecutor();
  private final AtomicInteger interruptsLeft = new AtomicInteger();
  private volatile Supplier<OutputFeed> feed =
      () -> {
        throw new IllegalStateException();
      };
  private volatile @Nullable CompletableFuture<Optional<String>> open;
  private volatile boolean closed;

  Dialogue(Person person) {
    this.person = person;
  }

  OutputSink screen() {
    return person.screen();
  }

  /** Call it before the run is submitted. The supplier is asked for the feed at each question. */
  void showThrough(Supplier<OutputFeed> given) {
    feed = given;
  }

  @Override
  public CompletableFuture<Optional<String>> ask(String prompt, boolean secret) {
    interruptsLeft.set(MOST_INTERRUPTS);
    try {
      return CompletableFuture.supplyAsync(() -> put(prompt, secret), asker)
          .thenCompose(answer -> answer)
          .exceptionally(error -> Optional.empty());
    } catch (RejectedExecutionException e) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
  }

  private CompletableFuture<Optional<String>> put(String prompt, boolean secret) {
    withdraw();
    if (closed) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    feed.get().flush();
    CompletableFuture<Optional<String>> answer = person.keyboard().ask(prompt, secret);
    open = answer;
    return answer;
  }

  private void withdraw() {
    Optional.ofNullable(open).ifPresent(question -> question.cancel(false));
  }

  /** Whether Ctrl-C is for the code alone, which may catch it and ask again, as a debugger does. */
  boolean takesInterrupt() {
    return interruptsLeft.getAndDecrement() > 0;
  }

  /** From now on, and for the open question, the input has ended. */
  void close() {
    closed = true;
    CompletableFuture.runAsync(this::withdraw, asker).join();
    asker.shutdown();
  }
}
