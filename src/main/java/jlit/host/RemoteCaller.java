package jlit.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** A client, as the command that it called sees it. */
final class RemoteCaller implements Caller {
  private final Wire wire;
  private final String terminals;
  private final Signals signals = new Signals();
  private final CountDownLatch inputEnded = new CountDownLatch(1);
  private volatile byte @Nullable [] input;
  private volatile boolean tooLarge;
  private volatile @Nullable InputQueue feed;

  private final boolean knowsQuestions;
  private volatile CompletableFuture<Optional<String>> answer = new CompletableFuture<>();
  private volatile boolean gone;

  /** The client of another build may not know the frame of a question, and would never answer. */
  RemoteCaller(Wire wire, String terminals, boolean knowsQuestions) {
    this.knowsQuestions = knowsQuestions;
    this.wire = wire;
    this.terminals = terminals;
  }

  /** Reads the client's frames until it goes, which counts as a hang-up. */
  void listen() {
    try {
      ByteArrayOutputStream received = new ByteArrayOutputStream();
      while (true) {
        Wire.Frame frame = wire.read();
        InputQueue fed = feed;
        if (frame.type() == Wire.SIGNAL) {
          signals.raise(frame.number());
          wire.send(Wire.HEARD);
        } else if (frame.type() == Wire.ANSWER) {
          answer.complete(
              Optional.of(frame.text())
                  .filter(line -> !line.isEmpty())
                  .map(line -> line.replaceFirst("\n\\z", "")));
        } else if (frame.type() == Wire.INPUT && fed != null) {
          fed.add(frame.payload());
        } else if (frame.type() == Wire.INPUT && frame.payload().length > 0) {
          received.writeBytes(frame.payload());
        } else if (frame.type() == Wire.INPUT || frame.type() == Wire.TOO_LARGE) {
          tooLarge = frame.type() == Wire.TOO_LARGE;
          input = received.toByteArray();
          received = new ByteArrayOutputStream();
          inputEnded.countDown();
        }
      }
    } catch (IOException | OutOfMemoryError e) {
      signals.raise(Signals.HUP);
      gone = true;
      answer.complete(Optional.empty());
      inputEnded.countDown();
      Optional.ofNullable(feed).ifPresent(InputQueue::close);
    }
  }

  @Override
  public byte[] readInput() throws IOException {
    byte[] bytes = read(Wire.READ);
    if (tooLarge) {
      throw new InputTooLarge();
    }
    return bytes;
  }

  @Override
  public byte[] readDocument() throws IOException {
    return read(Wire.READ_DOCUMENT);
  }

  @Override
  public InputStream openInput() throws IOException {
    InputQueue queue = new InputQueue();
    feed = queue;
    wire.send(Wire.FEED);
    return queue;
  }

  @Override
  public boolean canAsk() {
    return knowsQuestions && Caller.super.canAsk();
  }

  @Override
  public CompletableFuture<Optional<String>> ask(String prompt, boolean secret) {
    CompletableFuture<Optional<String>> next = new CompletableFuture<>();
    answer = next;
    try {
      wire.send(Wire.QUESTION, ((secret ? "1" : "0") + prompt).getBytes(UTF_8));
    } catch (IOException e) {
      gone = true;
    }
    return gone ? CompletableFuture.completedFuture(Optional.empty()) : next;
  }

  private byte[] read(int request) throws IOException {
    try {
      if (inputEnded.getCount() > 0) {
        wire.send(request);
        inputEnded.await();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    byte[] bytes = input;
    if (bytes == null) {
      // With no exit code from the host, the client prints the document itself.
      wire.close();
      throw new IOException("the input did not arrive");
    }
    return bytes;
  }

  @Override
  public void begin() throws IOException {
    wire.send(Wire.HEARD);
  }

  @Override
  public void out(byte[] bytes, int offset, int length) throws IOException {
    wire.stream(Wire.OUT, bytes, offset, length);
  }

  @Override
  public void err(String text) {
    try {
      // A frame's size is bounded, and each must hold whole characters.
      for (int start = 0, end; start < text.length(); start = end) {
        end = Math.min(text.length(), start + Wire.CHUNK);
        end -= end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
        wire.send(Wire.ERR, text.substring(start, end).getBytes(UTF_8));
      }
    } catch (IOException e) {
      // The client has gone.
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
