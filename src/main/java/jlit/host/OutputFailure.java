package jlit.host;

import java.io.IOException;

/** Standard output is closed or full, so that there is no point in printing anything more. */
public final class OutputFailure extends IOException {
  private static final long serialVersionUID = 1;

  public OutputFailure(IOException cause) {
    super("cannot write to standard output: " + cause.getMessage(), cause);
  }
}
