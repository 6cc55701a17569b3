package jlit.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A client's first frame. Its fields each end with a NUL: protocol, build, the descriptors that are
 * terminals, directory, the number of arguments, the arguments, and the environment.
 */
record Greeting(
    String build,
    String terminals,
    Path directory,
    List<String> arguments,
    Map<String, String> environment) {
  private static final int FIXED_FIELDS = 5;

  static Greeting of(String build, Invocation invocation) {
    StringBuilder terminals = new StringBuilder();
    for (int descriptor = 0; descriptor <= 2; descriptor++) {
      terminals.append(invocation.caller().isTerminal(descriptor) ? descriptor : "");
    }
    return new Greeting(
        build,
        terminals.toString(),
        invocation.environment().directory(),
        invocation.arguments(),
        invocation.environment().variables());
  }

  byte[] encode() {
    List<String> fields =
        new ArrayList<>(
            List.of(Wire.PROTOCOL, build, terminals, directory.toString(), "" + arguments.size()));
    fields.addAll(arguments);
    environment.forEach((name, value) -> fields.add(name + "=" + value));
    return (String.join("\0", fields) + "\0").getBytes(UTF_8);
  }

  static Greeting decode(Wire.Frame frame) throws IOException {
    List<String> fields = Arrays.asList(frame.text().split("\0", -1));
    if (frame.type() != Wire.CALL || !fields.get(0).equals(Wire.PROTOCOL)) {
      throw new IOException("the client speaks another protocol");
    }
    try {
      int end = FIXED_FIELDS + Integer.parseInt(fields.get(4));
      Map<String, String> environment = new HashMap<>();
      for (String entry : fields.subList(end, fields.size())) {
        int equals = entry.indexOf('=');
        if (equals > 0) {
          environment.putIfAbsent(entry.substring(0, equals), entry.substring(equals + 1));
        }
      }
      return new Greeting(
          fields.get(1),
          fields.get(2),
          Path.of(fields.get(3)),
          fields.subList(FIXED_FIELDS, end),
          environment);
    } catch (IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new IOException("a malformed call", e);
    }
  }
}
