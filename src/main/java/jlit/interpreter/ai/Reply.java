package jlit.interpreter.ai;

import java.io.IOException;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import jlit.json.Json;

/** Reads a chat API's reply line by line: server-sent events, or one JSON object. */
final class Reply {
  private static final int MOST_CHARS = 48 << 20;

  /** What the services call an answer that the model itself has ended. */
  private static final Set<String> GOOD_ENDINGS =
      Set.of("stop", "eos", "eos_token", "end", "end_turn", "stop_sequence", "complete");

  private final Consumer<String> pieces;
  private final StringBuilder answer = new StringBuilder();
  private final StringBuilder other = new StringBuilder();
  private String ending = "";
  private boolean done;
  private boolean inErrorEvent;

  Reply(Consumer<String> pieces) {
    this.pieces = pieces;
  }

  void read(String line) throws IOException {
    String value = line.substring(line.indexOf(':') + 1).strip();
    if (answer.length() + other.length() > MOST_CHARS) {
      throw new IOException("the answer was cut: it does not end");
    } else if (line.startsWith("error:") || (inErrorEvent && line.startsWith("data:"))) {
      // llama.cpp has a field of its own for this, and then ends the stream as usual.
      throw new IOException(messageIn(value));
    } else if (line.startsWith("event:")) {
      inErrorEvent = value.equals("error");
    } else if (line.startsWith("data:") && value.equals("[DONE]")) {
      done = true;
    } else if (line.startsWith("data:") && !value.isEmpty()) {
      take(value, "delta");
    } else if (!line.matches("(?s)(data|id|retry)?:.*")) {
      other.append(line).append('\n');
    }
  }

  /** Takes a line of a refusal, of which nothing is an answer. */
  void keep(String line) {
    other.append(other.length() > MOST_CHARS ? "" : line + "\n");
  }

  /** All that was no event. */
  String body() {
    return other.toString();
  }

  /** The body of a reply that is one object, and no error. */
  Json object() throws IOException {
    return withoutError(body());
  }

  private static Json withoutError(String text) throws IOException {
    Json json;
    try {
      json = parse(text);
    } catch (IOException e) {
      throw new IOException(
          "the answer was cut, or is not that of a chat API: " + messageIn(text), e);
    }
    if (json.get("error") != null || json.string("object").equals("error")) {
      throw new IOException(messageIn(text));
    }
    return json;
  }

  /** Gemini puts its errors in a list. */
  private static Json parse(String text) throws IOException {
    return text.strip().startsWith("[")
        ? Json.parse("{\"all\":" + text + "}").children("all").stream()
            .findFirst()
            .orElse(Json.object())
        : Json.parse(text);
  }

  private void take(String text, String field) throws IOException {
    for (Json choice : withoutError(text).children("choices")) {
      Json message = choice.child(field);
      // Of a list of parts, a model's thinking is no part of the answer.
      String piece =
          message.string("content")
              + message.children("content").stream()
                  .filter(part -> part.string("type").equals("text"))
                  .map(part -> part.string("text"))
                  .collect(Collectors.joining())
              + message.string("refusal");
      answer.append(piece);
      pieces.accept(piece);
      if (choice.get("error") != null) {
        throw new IOException(messageIn(choice.text()));
      }
      if (!choice.string("finish_reason").isEmpty()
          && (ending.isEmpty() || GOOD_ENDINGS.contains(ending))) {
        ending = choice.string("finish_reason").toLowerCase(Locale.ROOT);
      }
    }
  }

  /** The whole answer, if the reply has ended well. */
  String answer() throws IOException {
    // Some servers answer in one piece whatever was asked for, and some end a stream with a bare
    // error.
    if (!body().isBlank() && answer.isEmpty()) {
      take(body(), "message");
      done = true;
    } else if (!body().isBlank()) {
      object();
    }
    String fault =
        switch (ending) {
          case "" -> done ? "" : ": the stream ended early";
          case "length", "model_length", "max_tokens" -> " by the length limit";
          case "content_filter" -> " by the service's content filter";
          default ->
              GOOD_ENDINGS.contains(ending) ? "" : ": the service ended it with \"" + ending + "\"";
        };
    if (!fault.isEmpty()) {
      throw new IOException("the answer was cut" + fault);
    }
    if (answer.toString().isBlank()) {
      throw new IOException("the service gave an empty answer");
    }
    return answer.toString();
  }

  static String messageIn(String body) {
    try {
      Json json = parse(body);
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
}
