package jlit.session;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.HexFormat;

/** What names a session: its class and its auxdir. */
public record SessionId(String className, Path auxdir) {
  /** A key for maps; a record's own hashCode takes a fresh JVM some 30 ms to link. */
  String key() {
    return className + ":" + auxdir;
  }

  /** A short name for a text, stable across releases (64-bit FNV-1a). */
  public static String hash(String text) {
    long hash = 0xcbf29ce484222325L;
    for (byte b : text.getBytes(UTF_8)) {
      hash = (hash ^ (b & 0xff)) * 0x100000001b3L;
    }
    return HexFormat.of().toHexDigits(hash).substring(2);
  }
}
