package jlit.interpreter;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;

/** What a job printed, settled as on a terminal and bounded in size. Safe for threads. */
public final class Output {
  /** Gets the raw bytes as they come. While it blocks, so does the interpreter. */
  public interface Listener {
    void accept(byte[] bytes, int offset, int length);
  }

  private final Screen screen;
  private final Terminal terminal;
  private List<Listener> listeners = List.of();

  /** Keeps at most {@code limit} bytes; 0 keeps all. */
  public Output(long limit) {
    screen = new Screen(limit);
    terminal = new Terminal(screen);
  }

  public void write(byte[] bytes, int offset, int length) {
    List<Listener> told;
    synchronized (this) {
      terminal.write(bytes, offset, offset + length);
      told = listeners;
    }
    for (Listener listener : told) {
      listener.accept(bytes, offset, length);
    }
  }

  public void write(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    write(bytes, 0, bytes.length);
  }

  public synchronized void listen(Listener listener) {
    listeners = new ArrayList<>(listeners);
    listeners.add(listener);
  }

  /** The output so far: empty, or ending with a line end. */
  public synchronized String text() {
    String text = screen.text();
    return text.isEmpty() || text.endsWith("\n") ? text : text + "\n";
  }

  /** The bytes of memory that it holds. */
  public synchronized int size() {
    return screen.capacity();
  }
}
