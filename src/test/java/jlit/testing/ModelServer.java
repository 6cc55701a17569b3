package jlit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jlit.json.Json;

/**
 * Stands in for a chat service, on loopback. It streams back the text between "say<" and ">", or
 * else the whole question; a question that is one of a few words makes it misbehave. With a path
 * between "until<" and ">", the answer does not end before that file exists.
 */
public final class ModelServer implements AutoCloseable {
  public final List<Json> requests = new CopyOnWriteArrayList<>();
  public final List<Long> nanos = new CopyOnWriteArrayList<>();
  public final CountDownLatch goOn = new CountDownLatch(1);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Queue<Map.Entry<Integer, String>> canned = new ConcurrentLinkedQueue<>();
  private final HttpServer server;

  public ModelServer() {
    this(
        Jlit.unchecked(
            () ->
                HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0)));
  }

  public ModelServer(HttpServer server) {
    this.server = server;
    server.createContext("/v1/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  /** The next request that has no other such reply gets this one. */
  public void replyOnce(int status, String body) {
    canned.add(Map.entry(status, body));
  }

  public String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/v1";
  }

  /** The last request's messages, as "role: content". */
  public List<String> conversation() {
    return requests.get(requests.size() - 1).children("messages").stream()
        .map(message -> message.string("role") + ": " + message.string("content"))
        .toList();
  }

  private void answer(HttpExchange exchange) throws IOException {
    Json request = Json.parse(new String(exchange.getRequestBody().readAllBytes(), UTF_8));
    String key = String.valueOf(exchange.getRequestHeaders().getFirst("Authorization"));
    nanos.add(System.nanoTime());
    Stream.of("host", "proxy-authorization")
        .forEach(
            name ->
                request.with(name, String.valueOf(exchange.getRequestHeaders().getFirst(name))));
    requests.add(
        request.with("authorization", key).with("uri", exchange.getRequestURI().toString()));
    Map.Entry<Integer, String> reply = canned.poll();
    if (reply != null) {
      exchange.sendResponseHeaders(reply.getKey(), 0);
      try (OutputStream out = exchange.getResponseBody()) {
        out.write(reply.getValue().getBytes(UTF_8));
      }
      return;
    }
    String question = conversation().get(conversation().size() - 1).substring("user: ".length());
    int status =
        question.startsWith("refuse")
            ? 401
            : question.equals("down")
                ? 503
                : question.equals("busy") && requests.size() == 1 ? 429 : 200;
    exchange.getResponseHeaders().add("Retry-After", status == 429 ? "1" : "0");
    exchange.sendResponseHeaders(status, 0);
    try (OutputStream out = exchange.getResponseBody()) {
      if (status != 200) {
        out.write(
            Json.object()
                .with("error", Json.object().with("message", "No luck with " + key))
                .text()
                .getBytes(UTF_8));
        return;
      }
      Matcher said = Pattern.compile("say<(.*?)>").matcher(question);
      for (char c :
          (said.find()
                  ? said.group(1).replace("\\n", "\n")
                  : question.equals("key") ? key : question)
              .toCharArray()) {
        event(
            out,
            Json.object()
                .with("delta", Json.object().with("content", "" + c))
                .with("finish_reason", null));
      }
      if (question.equals("wait")) {
        Jlit.unchecked(() -> goOn.await(60, TimeUnit.SECONDS));
      }
      Matcher until = Pattern.compile("until<(.*?)>").matcher(question);
      if (until.find()) {
        Await.until(
            "the answer may end",
            () -> goOn.getCount() == 0 || Files.exists(Path.of(until.group(1))));
      }
      if (!question.equals("cut")) {
        event(
            out,
            Json.object()
                .with("delta", Json.object())
                .with("finish_reason", question.equals("long") ? "length" : "stop"));
        out.write("data: [DONE]\n\n".getBytes(UTF_8));
      }
    }
  }

  private static void event(OutputStream out, Json choice) throws IOException {
    out.write(
        (": keep-alive\n\ndata: " + Json.object().with("choices", List.of(choice)).text() + "\n\n")
            .getBytes(UTF_8));
    out.flush();
  }

  @Override
  public void close() {
    goOn.countDown();
    server.stop(0);
    threads.shutdown();
  }
}
