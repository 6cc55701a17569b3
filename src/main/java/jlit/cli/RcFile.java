package jlit.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jlit.document.Encoding;
import jlit.document.Refusal;
import jlit.document.Texts;
import jlit.host.Errors;
import jlit.host.RuntimeDirectory;
import jlit.interpreter.Repository;

/** A .jlitrc: default options, one a line. */
record RcFile(Path directory, Map<Option, List<String>> options) {
  private static final String NAME = ".jlitrc";

  /** These change what a command prints or does, not how documents are evaluated. */
  private static final Set<String> NEVER =
      Set.of(
          "--help",
          "--version",
          "--json",
          "--tty",
          "--collect",
          "--stream",
          "--map-cursor",
          "--output-from",
          "--code",
          "--file",
          "--background",
          "--fresh",
          "--everywhere");

  /** The nearest one, from a directory up to the root of its repository. */
  static RcFile find(Path start) {
    Path root = Repository.rootOf(start);
    Path found = start;
    while (found != null && !found.resolve(NAME).toFile().isFile()) {
      found = found.equals(root) ? null : found.getParent();
    }
    // A file names commands to run, and one in /tmp could be anyone's.
    if (found == null || (root == null && !RuntimeDirectory.isOwn(found.resolve(NAME)))) {
      return new RcFile(start, Map.of());
    }
    return read(found.resolve(NAME));
  }

  private static RcFile read(Path file) {
    Map<Option, List<String>> options = new EnumMap<>(Option.class);
    int number = 0;
    try {
      byte[] bytes = Files.readAllBytes(file);
      for (String line : Texts.split(Texts.withLf(Encoding.of(bytes, null).decode(bytes)))) {
        number++;
        if (!line.isBlank() && !line.strip().startsWith("#")) {
          add(line.strip(), options);
        }
      }
    } catch (IOException e) {
      throw new UsageError(Errors.describe(e));
    } catch (UsageError | Refusal e) {
      throw new UsageError(file + ":" + Math.max(1, number) + ": " + e.getMessage());
    }
    return new RcFile(requireNonNull(file.getParent()), options);
  }

  private static void add(String line, Map<Option, List<String>> options) {
    String[] parts = line.split("\\s*[=\\s]\\s*", 2);
    Option option = Option.named(parts[0].startsWith("-") ? parts[0] : "--" + parts[0]);
    if (option == null || NEVER.contains(option.title())) {
      throw new UsageError("\"" + parts[0] + "\" is not an option for this file");
    } else if (option.label().isEmpty() != (parts.length == 1)) {
      throw new UsageError(
          option.title() + (parts.length == 1 ? " needs a value" : " takes no value"));
    }
    String value =
        parts.length == 1 ? "true" : parts[1].replaceFirst("^\"([^\"]*)\"$|^'([^']*)'$", "$1$2");
    options.computeIfAbsent(option, key -> new ArrayList<>()).add(value);
  }
}
