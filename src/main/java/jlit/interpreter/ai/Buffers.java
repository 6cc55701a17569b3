package jlit.interpreter.ai;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import jlit.interpreter.Launch;

/** The texts that commands name: {@code buffer:NAME}, {@code file:PATH}, {@code verbatim:TEXT}. */
final class Buffers {
  static final String IN = "buffer:in";
  static final String OUT = "buffer:out";

  private final Launch launch;
  private final Map<String, StringBuilder> buffers = new HashMap<>();

  Buffers(Launch launch) {
    this.launch = launch;
  }

  String read(String reference) throws IOException {
    if (reference.startsWith("verbatim:")) {
      return reference.substring("verbatim:".length());
    } else if (!reference.startsWith("file:")) {
      return buffer(reference).toString();
    } else if (!Files.isRegularFile(path(reference)) || !Files.isReadable(path(reference))) {
      throw new IOException("cannot read " + path(reference));
    }
    return new String(Files.readAllBytes(path(reference)), UTF_8);
  }

  void write(String reference, String text, boolean append) throws IOException {
    if (!reference.startsWith("file:")) {
      StringBuilder buffer = buffer(reference);
      buffer.replace(append ? buffer.length() : 0, buffer.length(), text);
      return;
    }
    try (OutputStream out = new FileOutputStream(path(reference).toFile(), append)) {
      out.write(text.getBytes(UTF_8));
    }
  }

  /** Reads and empties the text that waits to be sent. */
  String takeInput() {
    return Objects.toString(buffers.remove("in"), "").strip();
  }

  void clear() {
    buffers.clear();
  }

  private StringBuilder buffer(String reference) throws IOException {
    if (!reference.matches("(buffer:)?\\w+")) {
      throw new IOException(
          "\"" + reference + "\" is no place for text; use buffer:NAME or file:PATH");
    }
    return buffers.computeIfAbsent(reference.replace("buffer:", ""), name -> new StringBuilder());
  }

  private Path path(String reference) throws IOException {
    String name = reference.substring("file:".length());
    try {
      return launch
          .directory()
          .resolve(name.startsWith("~/") ? launch.variable("HOME") + name.substring(1) : name);
    } catch (InvalidPathException e) {
      throw new IOException("\"" + name + "\" is no path", e);
    }
  }
}
