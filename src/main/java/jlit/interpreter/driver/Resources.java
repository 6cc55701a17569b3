package jlit.interpreter.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** The drivers' source files. */
public final class Resources {
  private Resources() {}

  public static String read(String name) {
    // Through the module, which looks in the class path only and not in all of the JDK first.
    try (InputStream in = Resources.class.getModule().getResourceAsStream("jlit/drivers/" + name)) {
      return new String(requireNonNull(in, name).readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
