package jlit;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntConsumer;
import jlit.host.Caller;
import jlit.host.OutputFailure;
import jlit.host.Signals;
import org.jspecify.annotations.Nullable;
import sun.misc.Signal;

/** This process's own streams and signals. */
final class ProcessCaller implements Caller {
  /** How long a signal may wait for the command to get to where it can act on it. */
  private static final long UNHEARD_MILLIS = 3000;

  private final String terminals;
  private final Signals signals = new Signals();
  private final OutputStream out = new FileOutputStream(FileDescriptor.out);
  private final OutputStream err = new FileOutputStream(FileDescriptor.err);
  private final ByteArrayOutputStream received = new ByteArrayOutputStream();
  private volatile boolean owesDocument;
  private volatile boolean reading;
  private byte @Nullable [] input;

  ProcessCaller(String terminals) {
    this.terminals = terminals;
  }

  static void onSignals(IntConsumer handler) {
    for (String name : List.of("INT", "TERM", "HUP")) {
      Signal.handle(new Signal(name), signal -> handler.accept(signal.getNumber()));
    }
  }

  /** Runs on a thread of its own for each signal. */
  void signal(int number) {
    if (signals.raise(number)) {
      return;
    }
    if (!(reading && isTerminal(0))) {
      LockSupport.parkNanos(UNHEARD_MILLIS * 1_000_000);
    }
    synchronized (this) {
      if (signals.unheard()) {
        try {
          received.writeTo(owesDocument ? out : OutputStream.nullOutputStream());
        } catch (IOException e) {
          err("jlit: cannot write the document: " + e.getMessage() + "\n");
        }
        Runtime.getRuntime().halt(128 + number);
      }
    }
  }

  @Override
  public byte[] readInput() throws IOException {
    if (input == null) {
      reading = true;
      new FileInputStream(FileDescriptor.in).transferTo(received);
      reading = false;
      input = received.toByteArray();
    }
    return input;
  }

  @Override
  public byte[] readDocument() throws IOException {
    owesDocument = true;
    return readInput();
  }

  @Override
  public synchronized void out(byte[] bytes, int offset, int length) throws IOException {
    owesDocument = false;
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      throw new OutputFailure(e);
    }
  }

  @Override
  public void err(String text) {
    try {
      err.write(text.getBytes(UTF_8));
    } catch (IOException e) {
      // There is nowhere else to say it.
    }
  }

  @Override
  public boolean isTerminal(int descriptor) {
    return terminals.contains(Integer.toString(descriptor));
  }

  @Override
  public Signals signals() {
    return signals;
  }
}
