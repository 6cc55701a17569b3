package jlit.interpreter.ai;

import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.time.Instant;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Flow;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jlit.interpreter.Http;
import jlit.json.Json;
import org.jspecify.annotations.Nullable;

/** One question to an OpenAI-compatible chat API, with its streamed answer and its retries. */
final class Completion {
  private static final int RETRIES = 3;
  private static final long FIRST_PAUSE_MILLIS = 500;
  private static final long LONGEST_PAUSE_MILLIS = 60_000;
  private static final long SILENCE_MINUTES = 10;
  private static final int MOST_CHARS = 16 << 20;

  private final Http http;
  private final HttpRequest request;
  private final Consumer<String> pieces;
  private final BooleanSupplier interrupted;
  private final StringBuilder answer = new StringBuilder();
  private final StringBuilder other = new StringBuilder();
  private String ending = "";

  Completion(Http http, HttpRequest request, Consumer<String> pieces, BooleanSupplier interrupted) {
    this.http = http;
    this.request = request;
    this.pieces = pieces;
    this.interrupted = interrupted;
  }

  String answer() throws IOException, InterruptedException {
    for (int attempt = 0; ; attempt++) {
      HttpResponse<Void> response = exchange();
      int status = response.statusCode();
      if (status / 100 == 2) {
        return checked();
      }
      long pause =
          response
              .headers()
              .firstValue("Retry-After")
              .map(Completion::pauseMillis)
              .orElse(FIRST_PAUSE_MILLIS << attempt);
      if ((status != 429 && status < 500) || attempt == RETRIES || pause > LONGEST_PAUSE_MILLIS) {
        throw new IOException("HTTP " + status + ": " + messageIn(other.toString()));
      }
      for (long end = System.nanoTime() + pause * 1_000_000;
          System.nanoTime() < end;
          Thread.sleep(20)) {
        checkInterrupt();
      }
    }
  }

  private static @Nullable Long pauseMillis(String header) {
    try {
      return header.matches("\\d{1,9}(\\.\\d+)?")
          ? (long) (Double.parseDouble(header) * 1000)
          : Duration.between(
                  Instant.now(),
                  ZonedDateTime.parse(header, DateTimeFormatter.RFC_1123_DATE_TIME).toInstant())
              .toMillis();
    } catch (DateTimeParseException e) {
      return null;
    }
  }

  private HttpResponse<Void> exchange() throws IOException, InterruptedException {
    other.setLength(0);
    BodyLines lines = new BodyLines();
    CompletableFuture<HttpResponse<Void>> response =
        http.client().sendAsync(request, HttpResponse.BodyHandlers.fromLineSubscriber(lines));
    try {
      for (long heard = System.nanoTime(); !response.isDone() || !lines.queue.isEmpty(); ) {
        checkInterrupt();
        String line = lines.queue.poll(20, TimeUnit.MILLISECONDS);
        if (line != null) {
          heard = System.nanoTime();
          read(line);
        } else if (System.nanoTime() - heard > TimeUnit.MINUTES.toNanos(SILENCE_MINUTES)) {
          throw new IOException("the service has been silent for " + SILENCE_MINUTES + " minutes");
        }
      }
      if (response.isCompletedExceptionally() && lines.subscription != null) {
        throw new IOException("the answer was cut: the connection broke");
      }
      return http.await(response);
    } finally {
      Optional.ofNullable(lines.subscription).ifPresent(Flow.Subscription::cancel);
      response.cancel(true);
    }
  }

  private void checkInterrupt() throws InterruptedException {
    if (interrupted.getAsBoolean()) {
      throw new InterruptedException();
    }
  }

  /** A line of server-sent events, or of a body that is no stream. */
  private void read(String line) throws IOException {
    if (answer.length() + other.length() > MOST_CHARS) {
      throw new IOException("the answer was cut: it does not end");
    } else if (!line.startsWith("data:")) {
      other.append(line).append('\n');
    } else if (line.substring("data:".length()).strip().equals("[DONE]")) {
      ending = ending.isEmpty() ? "stop" : ending;
    } else if (!line.substring("data:".length()).isBlank()) {
      take(line.substring("data:".length()), "delta");
    }
  }

  private void take(String text, String field) throws IOException {
    Json chunk;
    try {
      chunk = Json.parse(text);
    } catch (IOException e) {
      throw new IOException(
          "the answer was cut, or is not that of a chat API: " + messageIn(text), e);
    }
    if (chunk.get("error") != null) {
      throw new IOException(messageIn(text));
    }
    for (Json choice : chunk.children("choices")) {
      String piece = choice.child(field).string("content") + choice.child(field).string("refusal");
      answer.append(piece);
      pieces.accept(piece);
      ending = choice.string("finish_reason").isEmpty() ? ending : choice.string("finish_reason");
    }
  }

  private String checked() throws IOException {
    // Some local servers answer in one piece, whatever was asked for.
    if (ending.isEmpty() && answer.isEmpty() && !other.toString().isBlank()) {
      take(other.toString(), "message");
    }
    return switch (ending) {
      case "" -> throw new IOException("the answer was cut: the stream ended early");
      case "length" -> throw new IOException("the answer was cut by the length limit");
      case "content_filter" ->
          throw new IOException("the answer was cut by the service's content filter");
      default -> answer.toString();
    };
  }

  private static String messageIn(String body) {
    try {
      Json json = Json.parse(body);
      String message =
          json.child("error").string("message")
              + json.string("error")
              + json.string("message")
              + json.string("detail");
      if (!message.isEmpty()) {
        return message;
      }
    } catch (IOException e) {
      // The body itself is the message.
    }
    return body.lines()
        .filter(line -> !line.isBlank() && line.length() < 1000)
        .limit(3)
        .collect(Collectors.joining(" "))
        .strip();
  }

  /** A queue, because a blocked read of the JDK's body stream cannot be interrupted. */
  private static final class BodyLines implements Flow.Subscriber<String> {
    final BlockingQueue<String> queue = new LinkedBlockingQueue<>();
    volatile Flow.@Nullable Subscription subscription;

    @Override
    public void onSubscribe(Flow.Subscription given) {
      subscription = given;
      given.request(Long.MAX_VALUE);
    }

    @Override
    public void onNext(String line) {
      queue.add(line);
    }

    @Override
    public void onError(Throwable error) {}

    @Override
    public void onComplete() {}
  }
}
