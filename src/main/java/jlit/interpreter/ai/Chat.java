package jlit.interpreter.ai;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import jlit.interpreter.Failure;
import jlit.interpreter.Http;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Job;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.json.Json;

/**
 * The built-in interpreter of AI sections: a conversation with a model. Each job brings the
 * address, the key and the model of its own call.
 */
public final class Chat implements Interpreter {
  private static final String CHOOSE =
      "no model is chosen: give --ai-model=NAME (and --ai-url=URL for a local one), or start a section with /model NAME";

  private final Conversations conversations;
  private final Setting model = new Setting();
  private String temperature = "";
  private volatile boolean closed;

  public Chat(Launch launch) {
    conversations = new Conversations(launch);
    model.offer(launch.option("ai-model"));
  }

  public static String describe(Launch launch) {
    String address = Conversations.addressOf(launch);
    return "built-in, "
        + Http.withoutSecrets(address.isEmpty() ? Conversations.DEFAULT_ADDRESS : address);
  }

  @Override
  public void run(List<? extends Job> jobs) {
    Job job = jobs.get(0);
    if (!job.request().kind().runsCode()) {
      job.finish(job.request().notOffered());
      return;
    } else if (job.interruptWanted()) {
      job.finish(Outcome.of(Outcome.Status.INTERRUPTED));
      return;
    }
    job.begin();
    conversations.select(job.launch());
    model.offer(job.launch().option("ai-model"));
    Buffers buffers = conversations.current().buffers();
    Redactor out = new Redactor(job.output(), conversations.keys());
    int number = 0;
    Outcome outcome = Outcome.ok(null);
    try {
      boolean pasting = false;
      for (String line : job.request().code().lines().toList()) {
        number++;
        Directive directive = Directive.of(line, pasting);
        if (directive == null) {
          buffers.write(Buffers.IN, job.request().insertions().apply(line) + "\n", true);
        } else if (directive.is("paste", "on") || directive.is("paste", "off")) {
          pasting = directive.rest().equals("on");
        } else {
          obey(directive, job, out);
        }
      }
      number = 0;
      ask(job, out);
    } catch (IOException e) {
      String message = out.mask(String.valueOf(e.getMessage()));
      out.endLine();
      job.output().write("jlit: " + message + "\n");
      outcome = Outcome.error(new Failure("", message, number));
    } catch (InterruptedException e) {
      out.endLine();
      outcome =
          closed
              ? Outcome.died(1, "the ai session was stopped")
              : Outcome.of(Outcome.Status.INTERRUPTED);
    }
    buffers.takeInput();
    job.finish(outcome);
  }

  private void obey(Directive directive, Job job, Redactor out)
      throws IOException, InterruptedException {
    Buffers buffers = conversations.current().buffers();
    List<String> words = directive.words();
    String first = words.isEmpty() ? "" : words.get(0);
    switch (directive.name().equals("echo") ? "echo" : directive.name() + " " + words.size()) {
      case "echo" -> out.write(directive.rest() + "\n");
      case "ask 0" -> ask(job, out);
      case "model 1" -> model.set(first);
      case "set 3" -> set(first + " " + words.get(1), words.get(2));
      case "cat 1" -> out.write(buffers.read(first));
      case "clear 1" -> buffers.write(first, "", false);
      case "cp 2", "append 2" ->
          buffers.write(words.get(1), buffers.read(first), directive.name().equals("append"));
      case "reset 0" -> conversations.current().reset();
      default -> {
        if (!directive.name().equals("read") || !words.equals(List.of("model", "prompt"))) {
          throw new IOException("/" + directive.name() + " does not take these operands");
        }
        conversations.current().setSystemPrompt(buffers.takeInput());
      }
    }
    out.endLine();
  }

  private void set(String name, String value) throws IOException {
    if (name.equals("model apikey") && value.startsWith("file:")) {
      conversations.setKey(conversations.current().buffers().read(value).strip());
    } else if (name.equals("model apikey")) {
      throw new IOException(
          "a key does not belong in a document; use /set model apikey file:PATH, or OPENAI_API_KEY");
    } else if (name.equals("model temp") && value.matches("default|\\d*\\.?\\d+")) {
      temperature = value.replace("default", "");
    } else if (!name.startsWith("terminal ")) {
      throw new IOException(
          "cannot set "
              + name
              + " to that; there are model apikey file:PATH and model temp NUMBER");
    }
  }

  private void ask(Job job, Redactor out) throws IOException, InterruptedException {
    Conversation conversation = conversations.current();
    String question = conversation.buffers().takeInput();
    if (question.isEmpty()) {
      return;
    } else if (model.value().isEmpty()) {
      throw new IOException(CHOOSE);
    }
    Map<String, String> known = job.request().answers();
    String key = String.join("\0", model.value(), temperature, conversation.keyOf(question));
    String answer = known == null ? null : known.get(key);
    if (answer != null) {
      out.write(answer);
    } else {
      answer =
          new Completion(
                  conversation.http(job.launch()),
                  request(conversation, question),
                  out::write,
                  () -> closed || job.interruptWanted())
              .answer();
    }
    if (known != null) {
      known.put(key, answer);
    }
    out.endLine();
    conversation.add(question, answer);
  }

  private HttpRequest request(Conversation conversation, String question) throws IOException {
    Json body =
        Json.object()
            .with("model", model.value().replaceFirst("^openai:", ""))
            .with("stream", true)
            .with("messages", conversation.messagesWith(question));
    if (!temperature.isEmpty()) {
      body.with("temperature", Double.parseDouble(temperature));
    }
    String url = conversation.address().replaceFirst("(?=\\?|$)", "/chat/completions");
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.text()));
    String key = conversation.key().value();
    if (!key.isEmpty()) {
      request.header("Authorization", "Bearer " + Http.headerValue(key, "the API key"));
    }
    return request.build();
  }

  /** Nothing is needed here, because a question polls its job's {@link Job#interruptWanted}. */
  @Override
  public void interrupt() {}

  @Override
  public void close() {
    closed = true;
  }

  @Override
  public OptionalInt exitCode() {
    return closed ? OptionalInt.of(0) : OptionalInt.empty();
  }

  @Override
  public Optional<ProcessHandle> process() {
    return Optional.empty();
  }
}
