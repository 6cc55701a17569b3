package jlit.interpreter.ai;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import jlit.interpreter.Failure;
import jlit.interpreter.Http;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Job;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.json.Json;

/** The built-in interpreter of AI sections: a conversation with a model. */
public final class Chat implements Interpreter {
  private static final String OPENAI = "https://api.openai.com/v1";
  private static final String CHOOSE =
      "no model is chosen: give --ai-model=NAME (and --ai-url=URL for a local one), or start a section with /model NAME";

  private final Buffers buffers;
  private final List<Json> messages = new ArrayList<>();
  private final Set<String> secrets = ConcurrentHashMap.newKeySet();

  /** What the callers last gave, and what holds now, which a section may have changed. */
  private final Map<String, String> given = new HashMap<>();

  private final Map<String, String> settings = new ConcurrentHashMap<>();
  private final Map<String, Http> clients = new HashMap<>();
  private final Launch launch;
  private volatile boolean closed;

  public Chat(Launch launch) {
    this.launch = launch;
    this.buffers = new Buffers(launch);
    reconsider(launch);
  }

  public static String describe(Launch launch) {
    return "built-in, " + Http.withoutSecrets(url(launch).isEmpty() ? OPENAI : url(launch));
  }

  private static String url(Launch launch) {
    return launch.option("ai-url").isEmpty()
        ? launch.environment().getOrDefault("OPENAI_BASE_URL", "")
        : launch.option("ai-url");
  }

  /** A later call can choose a model or bring a key, and the conversation goes on. */
  @Override
  public synchronized void reconsider(Launch caller) {
    Map.of(
            "model",
            caller.option("ai-model"),
            "url",
            url(caller),
            "key",
            caller.environment().getOrDefault("OPENAI_API_KEY", "").strip())
        .forEach(
            (name, value) -> {
              if (!value.isEmpty() && !value.equals(given.put(name, value))) {
                settings.put(name, value);
              }
            });
    secrets.add(setting("key"));
  }

  private String setting(String name) {
    return settings.getOrDefault(name, "");
  }

  @Override
  public void run(List<? extends Job> jobs) {
    Job job = jobs.get(0);
    if (!job.request().kind().runsCode()) {
      job.finish(job.request().notOffered());
      return;
    }
    job.begin();
    Redactor out = new Redactor(job.output(), secrets);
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
    List<String> words = directive.words();
    String first = words.isEmpty() ? "" : words.get(0);
    switch (directive.name().equals("echo") ? "echo" : directive.name() + " " + words.size()) {
      case "echo" -> out.write(directive.rest() + "\n");
      case "ask 0" -> ask(job, out);
      case "model 1" -> settings.put("model", first);
      case "set 3" -> set(first + " " + words.get(1), words.get(2));
      case "cat 1" -> out.write(buffers.read(first));
      case "clear 1" -> buffers.write(first, "", false);
      case "cp 2", "append 2" ->
          buffers.write(words.get(1), buffers.read(first), directive.name().equals("append"));
      case "reset 0" -> {
        messages.clear();
        buffers.clear();
      }
      default -> {
        if (!directive.name().equals("read") || !words.equals(List.of("model", "prompt"))) {
          throw new IOException("/" + directive.name() + " does not take these operands");
        }
        settings.put("prompt", buffers.takeInput());
      }
    }
    out.endLine();
  }

  private void set(String name, String value) throws IOException {
    if (name.equals("model apikey") && value.startsWith("file:")) {
      settings.put("key", buffers.read(value).strip());
      secrets.add(setting("key"));
    } else if (name.equals("model apikey")) {
      throw new IOException(
          "a key does not belong in a document; use /set model apikey file:PATH, or OPENAI_API_KEY");
    } else if (name.equals("model temp") && value.matches("default|\\d*\\.?\\d+")) {
      settings.put("temperature", value.replace("default", ""));
    } else if (!name.startsWith("terminal ")) {
      throw new IOException(
          "cannot set "
              + name
              + " to that; there are model apikey file:PATH and model temp NUMBER");
    }
  }

  private void ask(Job job, Redactor out) throws IOException, InterruptedException {
    String question = buffers.takeInput();
    if (question.isEmpty()) {
      return;
    } else if (setting("model").isEmpty()) {
      throw new IOException(CHOOSE);
    }
    String url = setting("url").isEmpty() ? OPENAI : setting("url");
    Http http =
        clients.containsKey(url)
            ? requireNonNull(clients.get(url))
            : new Http(Http.withoutSecrets(url), launch);
    clients.put(url, http);
    String answer =
        new Completion(
                http, request(url, question), out::write, () -> closed || job.interruptWanted())
            .answer();
    out.endLine();
    messages.addAll(List.of(message("user", question), message("assistant", answer)));
    buffers.write(Buffers.OUT, answer, false);
  }

  private HttpRequest request(String url, String question) throws IOException {
    List<Json> all =
        new ArrayList<>(
            setting("prompt").isEmpty()
                ? List.of()
                : List.of(message("system", setting("prompt"))));
    all.addAll(messages);
    all.add(message("user", question));
    Json body =
        Json.object()
            .with("model", setting("model").replaceFirst("^openai:", ""))
            .with("stream", true)
            .with("messages", all);
    if (!setting("temperature").isEmpty()) {
      body.with("temperature", Double.parseDouble(setting("temperature")));
    }
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url.replaceFirst("/*(?=\\?|$)", "/chat/completions")))
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.text()));
    return (setting("key").isEmpty()
            ? request
            : request.header(
                "Authorization", "Bearer " + Http.headerValue(setting("key"), "the API key")))
        .build();
  }

  private static Json message(String role, String content) {
    return Json.object().with("role", role).with("content", content);
  }

  /** The job itself says that it is interrupted. */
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
