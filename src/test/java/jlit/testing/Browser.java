package jlit.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jlit.host.RuntimeDirectory;
import jlit.json.Json;

/** Headless Chromium, driven over WebDriver. */
public final class Browser implements AutoCloseable {
  private final HttpClient http = HttpClient.newHttpClient();
  private final Jlit.Running driver;
  private String address;

  public Browser(Jlit jlit) {
    driver = jlit.exec("", "chromedriver", "--port=0");
    Pattern started = Pattern.compile("successfully on port (\\d+)");
    Await.until("chromedriver listens", () -> started.matcher(driver.out()).find());
    address =
        "http://127.0.0.1:"
            + started.matcher(driver.out()).results().findFirst().orElseThrow().group(1)
            + "/session";
    List<String> flags =
        new ArrayList<>(
            List.of(
                "--headless",
                "--disable-gpu",
                "--disable-quic",
                "--no-first-run",
                "--disable-background-networking",
                "--disable-component-update",
                "--disable-sync",
                "--disable-dev-shm-usage",
                "--window-size=900,700",
                "--user-data-dir=" + jlit.path(".chromium")));
    if (RuntimeDirectory.uid() == 0) {
      flags.add("--no-sandbox");
    }
    Json wanted =
        Json.object()
            .with(
                "alwaysMatch",
                Json.object().with("goog:chromeOptions", Json.object().with("args", flags)));
    address +=
        "/"
            + call("POST", "", Json.object().with("capabilities", wanted))
                .child("value")
                .string("sessionId");
  }

  public void open(String page) {
    call("POST", "/url", Json.object().with("url", page));
  }

  /** The value of a JavaScript expression, as text. */
  public String eval(String expression) {
    return call(
            "POST",
            "/execute/sync",
            Json.object()
                .with("script", "return String(" + expression + ")")
                .with("args", List.of()))
        .string("value");
  }

  public void await(String expression, String expected) {
    Await.equal(() -> eval(expression), expected);
  }

  public void prefer(String scheme) {
    Json features =
        Json.object()
            .with(
                "features",
                List.of(Json.object().with("name", "prefers-color-scheme").with("value", scheme)));
    call(
        "POST",
        "/goog/cdp/execute",
        Json.object().with("cmd", "Emulation.setEmulatedMedia").with("params", features));
  }

  private Json call(String method, String path, Json body) {
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(address + path))
            .method(method, HttpRequest.BodyPublishers.ofString(body.text()))
            .build();
    HttpResponse<String> response =
        Jlit.unchecked(() -> http.send(request, HttpResponse.BodyHandlers.ofString()));
    assertThat(response.statusCode()).as(response.body()).isEqualTo(200);
    return Jlit.unchecked(() -> Json.parse(response.body()));
  }

  @Override
  public void close() {
    List<ProcessHandle> children = driver.process().descendants().toList();
    try {
      call("DELETE", "", Json.object());
    } finally {
      children.forEach(ProcessHandle::destroyForcibly);
      driver.signal("KILL").await();
    }
  }
}
