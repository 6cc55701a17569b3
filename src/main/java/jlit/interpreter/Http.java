package jlit.interpreter;

import java.io.IOException;
import java.net.ConnectException;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The client for one service, with errors that a person can read. */
public final class Http {
  private final String base;
  private final HttpClient.Builder builder =
      HttpClient.newBuilder()
          .version(HttpClient.Version.HTTP_1_1)
          .connectTimeout(Duration.ofSeconds(10));
  private @Nullable HttpClient client;

  /** The address must hold no secret, since errors name it. */
  public Http(String base, Launch launch) throws IOException {
    this.base = base;
    try {
      URI address = URI.create(base);
      if (address.getHost() == null
          || !List.of("http", "https").contains(String.valueOf(address.getScheme()))) {
        throw new IOException(base + " is no http or https address");
      }
      String proxy = variable(launch, address.getScheme() + "_proxy");
      boolean direct =
          Stream.of(("localhost,127.0.0.1,[::1]," + variable(launch, "no_proxy")).split(",", -1))
              .map(String::strip)
              .anyMatch(
                  end -> end.equals("*") || (!end.isEmpty() && address.getHost().endsWith(end)));
      URI via =
          proxy.isEmpty() || direct
              ? null
              : URI.create(proxy.contains("://") ? proxy : "http://" + proxy);
      if (via != null) {
        builder.proxy(
            ProxySelector.of(
                new InetSocketAddress(via.getHost(), via.getPort() < 0 ? 80 : via.getPort())));
      }
    } catch (IllegalArgumentException e) {
      throw new IOException(base + ", or the proxy for it, is no valid address", e);
    }
  }

  private static String variable(Launch launch, String name) {
    return launch
        .environment()
        .getOrDefault(name, launch.environment().getOrDefault(name.toUpperCase(Locale.ROOT), ""));
  }

  /** The address without its query and its user. */
  public static String withoutSecrets(String address) {
    return address.replaceFirst("\\?[^#]*", "").replaceFirst("//[^/]*@", "//");
  }

  /** Checked here, because the JDK's own complaint would quote the secret. */
  public static String headerValue(String secret, String name) throws IOException {
    if (!secret.strip().matches("[!-~]*")) {
      throw new IOException(name + " holds characters that HTTP cannot send");
    }
    return secret.strip();
  }

  public synchronized HttpClient client() {
    client = client == null ? builder.build() : client;
    return client;
  }

  public <T> T await(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (ExecutionException e) {
      throw new IOException("cannot reach " + base + ": " + reason(e), e);
    } catch (InterruptedException | CancellationException e) {
      future.cancel(true);
      throw new IOException("interrupted", e);
    }
  }

  private static String reason(Throwable error) {
    String reason = "the connection failed";
    for (Throwable cause = error.getCause(); cause != null; cause = cause.getCause()) {
      reason =
          cause instanceof UnresolvedAddressException
              ? "unknown host"
              : cause.getMessage() != null
                  ? cause.getMessage()
                  : cause instanceof ConnectException ? "connection refused" : reason;
    }
    return reason;
  }
}
