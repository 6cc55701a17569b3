package jlit.testing;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A real terminal, on a tmux server of its own. */
public final class Tmux implements AutoCloseable {
  private static final AtomicInteger SERVERS = new AtomicInteger();

  private final Jlit jlit;

  /** A server that was told to end may still hold its socket. */
  private final String socket = "tmux" + SERVERS.incrementAndGet();

  public Tmux(Jlit jlit, String command) {
    this.jlit = jlit;
    tmux("-f", "/dev/null", "new-session", "-d", "-x", "100", "-y", "50", command);
  }

  public void keys(String... keys) {
    tmux(Stream.concat(Stream.of("send-keys"), Stream.of(keys)).toArray(String[]::new));
  }

  public String screen() {
    return tmux("capture-pane", "-p").stripTrailing();
  }

  /** Expands a tmux format, which can tell the modes that a program has left the terminal in. */
  public String format(String format) {
    return tmux("display-message", "-p", format).strip();
  }

  public boolean showsTyping() {
    return !jlit.shell("stty -a <" + format("#{pane_tty}")).ok().matches("(?s).*-echo\\s.*");
  }

  public void await(String regex) {
    try {
      Await.until(
          "the screen shows " + regex,
          () -> Pattern.compile(regex, Pattern.DOTALL).matcher(screen()).find());
    } catch (AssertionError e) {
      throw new AssertionError("the screen lacks " + regex + ":\n" + screen(), e);
    }
  }

  private String tmux(String... arguments) {
    return jlit.exec(
            "",
            Stream.concat(
                    Stream.of("tmux", "-S", jlit.path(socket).toString()), Stream.of(arguments))
                .toArray(String[]::new))
        .await()
        .ok();
  }

  @Override
  public void close() {
    tmux("kill-server");
  }
}
