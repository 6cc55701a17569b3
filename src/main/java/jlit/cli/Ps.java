package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import jlit.json.Json;
import jlit.session.Session;
import org.jspecify.annotations.Nullable;

/** All of the user's sessions, whatever their directory. */
final class Ps implements Command {
  private static final String ROW = "%-12s %-7s %-5s %8s %7s  %s\n";

  @Override
  public Usage usage() {
    return new Usage(Place.HOST_IF_RUNNING, "List all of your sessions.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    List<Json> rows = new ArrayList<>();
    StringBuilder text =
        new StringBuilder(
            String.format(
                Locale.ROOT, ROW, "SESSION", "PID", "STATE", "AGE", "MEMORY", "DIRECTORY"));
    for (Session session : call.sessions().allLive()) {
      Long memory = session.process().map(Ps::residentBytes).orElse(null);
      long age = session.ageSeconds();
      Json row =
          Status.json(call, session.id()).with("age_seconds", age).with("memory_bytes", memory);
      rows.add(row);
      text.append(
          String.format(
              Locale.ROOT,
              ROW,
              session.id().label(),
              Objects.toString(row.get("pid"), "-"),
              row.string("state"),
              String.format(Locale.ROOT, "%d:%02d:%02d", age / 3600, age / 60 % 60, age % 60),
              memory == null ? "-" : (memory >> 20) + "M",
              row.string("directory")));
    }
    call.answer(() -> Json.object().with("sessions", rows), text.toString());
    return 0;
  }

  /** Of the process and its children; null where there is no ps. */
  private static @Nullable Long residentBytes(ProcessHandle process) {
    String pids =
        process.pid()
            + process.descendants().map(child -> "," + child.pid()).collect(Collectors.joining());
    try (InputStream sizes =
        new ProcessBuilder("ps", "-o", "rss=", "-p", pids).start().getInputStream()) {
      return new String(sizes.readAllBytes(), UTF_8)
          .lines()
          .mapToLong(kilobytes -> Long.parseLong(kilobytes.strip()) << 10)
          .sum();
    } catch (IOException | NumberFormatException e) {
      return null;
    }
  }
}
