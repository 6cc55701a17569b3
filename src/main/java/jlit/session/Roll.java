package jlit.session;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** An empty file for each session that was started and not stopped. It outlives a killed host. */
record Roll(@Nullable Path directory) {
  boolean has(SessionId id) {
    return directory != null && Files.exists(directory.resolve(SessionId.hash(id.key())));
  }

  void add(SessionId id) {
    try {
      if (directory != null) {
        Files.createDirectories(directory);
        Files.write(directory.resolve(SessionId.hash(id.key())), new byte[0]);
      }
    } catch (IOException e) {
      // Only a notice after a crash depends on it.
    }
  }

  void remove(SessionId id) {
    if (directory != null) {
      directory.resolve(SessionId.hash(id.key())).toFile().delete();
    }
  }
}
