package jlit.cli;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.OptionalInt;
import jlit.document.Format;
import jlit.document.Formats;
import jlit.evaluation.Figures;
import jlit.host.Errors;
import jlit.host.Invocation;
import org.jspecify.annotations.Nullable;

/** The options of a call, checked and typed. Flags beat the environment, which beats .jlitrc. */
final class Settings {
  private final String command;
  private final Arguments arguments;
  private final Invocation invocation;
  private final @Nullable Path file;
  private final @Nullable Path documentDirectory;
  private final RcFile rc;
  private final Path directory;

  Settings(String command, Arguments arguments, Invocation invocation) {
    this(command, arguments, invocation, null);
  }

  private Settings(
      String command, Arguments arguments, Invocation invocation, @Nullable Path file) {
    this.command = command;
    this.arguments = arguments;
    this.invocation = invocation;
    this.file = file;
    for (Option option : arguments.options().keySet()) {
      if (!option.fits(command)) {
        throw new UsageError(command + " does not take " + option.title());
      }
    }
    String given = given(Option.WORKDIR);
    Path usual =
        given != null
            ? invocation.directory().resolve(given)
            : file != null ? file.resolveSibling("") : invocation.directory();
    String name = file != null ? file.toString() : documentName(invocation);
    this.documentDirectory =
        name == null ? null : invocation.directory().resolve(name).resolveSibling("");
    Path home = Objects.requireNonNullElse(documentDirectory, usual);
    this.rc = RcFile.find(home.toFile().isDirectory() ? real(home) : home);
    this.directory =
        real(
            given != null || text(Option.WORKDIR) == null
                ? usual
                : rc.directory().resolve(text(Option.WORKDIR, "")));
  }

  /** For a file that is evaluated in place: in its own directory, and with its own .jlitrc. */
  Settings forFile(Path path) {
    return new Settings(command, arguments, invocation, path);
  }

  boolean isForFile() {
    return file != null;
  }

  /** Whether the option is on the command line itself. */
  boolean isGiven(Option option) {
    return arguments.has(option);
  }

  String command() {
    return command;
  }

  /** A file that an operand names: from the caller's directory, else from that of -C. */
  Path locate(String operand) {
    Path path = invocation.directory().resolve(operand);
    return path.toFile().exists() ? path : directory.resolve(operand);
  }

  /** The directory from which the paths in an option's value are meant. */
  Path origin(Option option) {
    return given(option) == null
        ? rc.directory()
        : file != null ? invocation.directory() : directory;
  }

  /** All values of an option that can be repeated. */
  List<String> all(Option option) {
    List<String> values =
        new ArrayList<>(
            option.fits(command) ? rc.options().getOrDefault(option, List.of()) : List.of());
    values.addAll(arguments.options().getOrDefault(option, List.of()));
    return values;
  }

  /** The name of the document on standard input, which an editor may give. */
  static @Nullable String documentName(Invocation invocation) {
    return variable(invocation, "FILE");
  }

  private static @Nullable String variable(Invocation invocation, String suffix) {
    String own = invocation.variable("JLIT_" + suffix);
    return own != null ? own : invocation.variable("LITREPL_" + suffix);
  }

  List<String> operands() {
    return arguments.operands();
  }

  String operand(String otherwise) {
    return operands().isEmpty() ? otherwise : operands().get(0);
  }

  /** The options of the command line, for another command to be given. */
  List<String> givenOptions() {
    List<String> words = new ArrayList<>();
    arguments
        .options()
        .forEach(
            (option, values) ->
                values.forEach(
                    value ->
                        words.add(option.title() + (option.label().isEmpty() ? "" : "=" + value))));
    return words;
  }

  boolean flag(Option option) {
    return arguments.has(option) || (rc.options().containsKey(option) && option.fits(command));
  }

  /** An option's value; an empty one is unset. */
  @Nullable String text(Option option) {
    String given = given(option);
    List<String> stored = rc.options().get(option);
    if (given != null || stored == null || !option.fits(command)) {
      return given;
    }
    return stored.get(stored.size() - 1).isEmpty() ? null : stored.get(stored.size() - 1);
  }

  private @Nullable String given(Option option) {
    String value = arguments.get(option);
    if (value != null && !value.isEmpty()) {
      return value;
    }
    String name = option.name();
    boolean inEnvironment =
        option == Option.WORKDIR
            || name.endsWith("_INTERPRETER")
            || name.endsWith("_MARKERS")
            || name.endsWith("_AUXDIR");
    return inEnvironment ? variable(invocation, name) : null;
  }

  String text(Option option, String otherwise) {
    return Objects.requireNonNullElse(text(option), otherwise);
  }

  OptionalInt number(Option option, int most) {
    String value = text(option);
    if (value == null) {
      return OptionalInt.empty();
    }
    try {
      int number = Integer.parseInt(value);
      if (number >= 0 && number <= most) {
        return OptionalInt.of(number);
      }
    } catch (NumberFormatException e) {
      // Told below.
    }
    throw bad(
        option, "a whole number from 0" + (most == Integer.MAX_VALUE ? " up" : " to " + most));
  }

  OptionalInt exitCode(Option option) {
    return number(option, 255);
  }

  void exclude(Option one, Option other) {
    if (arguments.has(one) && arguments.has(other)) {
      throw new UsageError(one.title() + " and " + other.title() + " exclude each other");
    }
  }

  /** Where an option's value comes from, in words. */
  String source(Option option) {
    return arguments.has(option)
        ? option.title()
        : given(option) != null ? "the environment" : rc.directory().resolve(".jlitrc").toString();
  }

  UsageError bad(Option option, String wanted) {
    return new UsageError(
        option.title()
            + " takes "
            + wanted
            + ", not \""
            + text(option)
            + "\""
            + (arguments.has(option) ? "" : " (in " + source(option) + ")"));
  }

  /** The working directory, with links resolved. */
  Path directory() {
    return directory;
  }

  private static Path real(Path named) {
    try {
      Path real = named.toRealPath();
      if (real.toFile().isDirectory()) {
        return real;
      }
      throw new UsageError("cannot work in " + named + ": not a directory");
    } catch (IOException e) {
      throw new UsageError("cannot work in " + named + ": " + Errors.reason(e));
    }
  }

  Figures figures() {
    Path home = Objects.requireNonNullElse(documentDirectory, directory);
    return new Figures(
        directory.resolve(text(Option.FIGURES, "figures")).normalize(),
        home.toFile().isDirectory() ? real(home) : directory,
        !command.equals("check"));
  }

  /** Null when the text is to decide. */
  @Nullable Format filetype(@Nullable String fileName) {
    String name = text(Option.FILETYPE, "auto");
    if (name.equals("auto")) {
      return fileName == null ? null : Formats.ofFile(fileName);
    } else if (Formats.named(name) == null) {
      throw bad(Option.FILETYPE, "markdown, md, latex, tex or auto");
    }
    return Formats.named(name);
  }

  List<Format> formats() {
    Format chosen = filetype(null);
    return chosen == null ? Formats.ALL : List.of(chosen);
  }

  @Nullable Charset charset() {
    String name = text(Option.ENCODING);
    try {
      if (name == null || Charset.forName(name).canEncode()) {
        return name == null ? null : Charset.forName(name);
      }
    } catch (IllegalArgumentException e) {
      // Told below.
    }
    throw bad(Option.ENCODING, "the name of an encoding, such as ISO-8859-2");
  }
}
