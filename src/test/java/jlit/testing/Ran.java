package jlit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

/** What a call came to. */
@SuppressWarnings("ArrayRecordComponent")
public record Ran(int code, byte[] bytes, String err) {
  public String out() {
    return new String(bytes, UTF_8);
  }

  /** The output of a call that must have succeeded. */
  public String ok() {
    assertThat(code).as("exit code, with stderr: %s", err).isZero();
    return out();
  }
}
