package jlit.host;

import java.io.IOException;

/** A document, or code, past the size that jlit holds in memory. */
public final class InputTooLarge extends IOException {
  /** client.c has the same. */
  public static final int MOST_BYTES = 32 << 20;

  private static final long serialVersionUID = 1;

  public InputTooLarge() {
    super("more than " + (MOST_BYTES >> 20) + " MiB of input, which is jlit's limit");
  }
}
