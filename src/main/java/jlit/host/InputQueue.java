package jlit.host;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;

/** A client's standard input, frame by frame. One thread adds, and one reads. */
final class InputQueue extends InputStream {
  private final BlockingQueue<byte[]> pieces = new LinkedBlockingQueue<>();
  private ByteArrayInputStream current = new ByteArrayInputStream(new byte[0]);
  private boolean ended;

  /** An empty piece ends the input. */
  void add(byte[] piece) {
    pieces.add(piece);
  }

  @Override
  public int read() throws IOException {
    return next().read();
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    return length == 0 ? 0 : next().read(bytes, offset, length);
  }

  private ByteArrayInputStream next() throws IOException {
    try {
      if (current.available() == 0 && !ended) {
        current = new ByteArrayInputStream(pieces.take());
        ended = current.available() == 0;
      }
      return current;
    } catch (InterruptedException e) {
      throw new InterruptedIOException();
    }
  }

  @Override
  public void close() {
    add(new byte[0]);
  }
}
