package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import jlit.host.Invocation;
import jlit.host.RuntimeDirectory;

/** Where history is kept between logins, for the user's eyes alone. */
final class StateDirectory {
  private StateDirectory() {}

  /** A separate host, named by JLIT_RUNTIME_DIR, has a separate history. */
  private static Path of(Invocation invocation) {
    String standard = invocation.variable("XDG_STATE_HOME");
    String home = invocation.variable("HOME");
    if (invocation.variable("JLIT_RUNTIME_DIR") != null || (standard == null && home == null)) {
      return RuntimeDirectory.of(invocation).path().resolve("state");
    }
    return standard != null
        ? Path.of(standard, "jlit")
        : Path.of(String.valueOf(home), ".local", "state", "jlit");
  }

  /** For reading: it is not made, but checked if it is there. */
  static Path existing(Invocation invocation) throws IOException {
    return Files.exists(of(invocation), LinkOption.NOFOLLOW_LINKS)
        ? ensure(invocation)
        : of(invocation);
  }

  static Path ensure(Invocation invocation) throws IOException {
    Path path = of(invocation);
    if (path.startsWith(RuntimeDirectory.of(invocation).path())) {
      RuntimeDirectory.ensurePrivate(RuntimeDirectory.of(invocation).path());
    }
    RuntimeDirectory.ensurePrivate(path);
    return path;
  }
}
