package jlit.cli;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import jlit.document.Markers;
import jlit.document.SectionOptions;
import jlit.host.Invocation;
import jlit.host.RuntimeDirectory;
import jlit.interpreter.Launch;
import jlit.interpreter.driver.ShellWords;
import jlit.session.SessionId;

/** The classes of a call, each with its interpreter, markers and auxdir. */
final class Classes {
  static final List<String> BUILT_IN = List.of("python", "sh", "ai");

  private final Map<String, String> languages = new LinkedHashMap<>();
  private final Settings settings;
  private final Invocation invocation;
  private final Map<String, String> specs = new ConcurrentHashMap<>();

  Classes(Settings settings, Invocation invocation) {
    this.settings = settings;
    this.invocation = invocation;
    for (String language : settings.all(Option.LANG)) {
      String[] parts = language.split("=", 2);
      if (!Markers.isWord(parts[0]) || parts[0].equals("all") || parts[0].startsWith(".")) {
        throw new UsageError("--lang takes NAME or NAME=SPEC, and \"" + parts[0] + "\" is no name");
      }
      languages.put(parts[0], parts.length > 1 ? parts[1] : languages.getOrDefault(parts[0], ""));
    }
  }

  List<String> names() {
    Set<String> names = new LinkedHashSet<>(BUILT_IN);
    names.addAll(languages.keySet());
    return List.copyOf(names);
  }

  String checked(String name) {
    if (!names().contains(name)) {
      throw new UsageError(
          "unknown class \""
              + name
              + "\"; the classes are "
              + String.join(", ", names())
              + ", and --lang adds others");
    }
    return name;
  }

  /** The class that an operand names, or all. */
  List<String> chosen(String operand) {
    return operand.equals("all") ? names() : List.of(checked(operand));
  }

  String spec(String className) {
    return specs.computeIfAbsent(
        className,
        name ->
            anchored(
                option(name, "_INTERPRETER", "auto").strip(),
                settings.origin(optionOf(name, "_INTERPRETER"))));
  }

  /** A program such as venv/bin/python is looked for where the option was written. */
  private String anchored(String spec, Path origin) {
    String program = spec.split(" ", 2)[0];
    if (!program.contains("/")
        || program.startsWith("/")
        || origin.equals(settings.directory())
        || !origin.resolve(program).toFile().isFile()) {
      return spec;
    }
    return ShellWords.quote(origin.resolve(program).normalize().toString())
        + spec.substring(program.length());
  }

  boolean specGiven(String className) {
    return !option(className, "_INTERPRETER", "").isEmpty();
  }

  String source(String className) {
    Option own = optionOf(className, "_INTERPRETER");
    return settings.source(settings.text(own) != null ? own : Option.LANG);
  }

  boolean enabled(String className) {
    return !spec(className).equals("-");
  }

  Launch launch(String className, String spec) {
    Map<String, String> environment = new HashMap<>(invocation.environment());
    // A section that calls jlit has a document of its own.
    environment.remove("JLIT_FILE");
    if (!settings.directory().equals(invocation.directory())) {
      environment.put("PWD", settings.directory().toString());
    }
    return new Launch(
        className,
        spec,
        settings.directory(),
        environment,
        Map.of(
            "class-path",
            classPath(),
            "ai-model",
            settings.text(Option.AI_MODEL, ""),
            "ai-url",
            settings.text(Option.AI_URL, "")));
  }

  private String classPath() {
    StringJoiner entries = new StringJoiner(":");
    for (String entry : settings.text(Option.CLASS_PATH, "").split(":", -1)) {
      if (!entry.isEmpty()) {
        Path own = settings.directory().resolve(entry);
        boolean here =
            Path.of(own.toString().replace("*", "")).toFile().exists()
                && !Path.of(
                        settings
                            .origin(Option.CLASS_PATH)
                            .resolve(entry)
                            .toString()
                            .replace("*", ""))
                    .toFile()
                    .exists();
        entries.add((here ? own : settings.origin(Option.CLASS_PATH).resolve(entry)).toString());
      }
    }
    return entries.toString();
  }

  Markers markers() {
    Map<String, List<String>> markers = new LinkedHashMap<>();
    for (String className : names()) {
      String standard =
          className.equals("sh") ? "sh,bash" : className.equals("ai") ? "ai,codeai" : className;
      List<String> words = new ArrayList<>();
      for (String word : option(className, "_MARKERS", standard).split(",", -1)) {
        if (!word.isBlank()) {
          words.add(word.strip());
        }
      }
      markers.put(className, words);
    }
    return new Markers(markers);
  }

  SessionId id(String className, String name) {
    String session = name.isEmpty() ? settings.text(Option.SESSION, "") : name;
    if (!session.isEmpty() && !SectionOptions.isSessionName(session)) {
      throw settings.bad(Option.SESSION, "letters, digits, - and _");
    }
    String pattern = option(className, "_AUXDIR", "");
    Path auxdir =
        pattern.isEmpty()
            ? RuntimeDirectory.of(invocation)
                .path()
                .resolve(SessionId.hash(settings.directory().toString()))
                .resolve(className)
            : settings.directory().resolve(expand(pattern, className)).normalize();
    return new SessionId(className, auxdir, session);
  }

  private String option(String className, String suffix, String otherwise) {
    String spec = suffix.equals("_INTERPRETER") ? languages.getOrDefault(className, "") : "";
    String value = spec.isEmpty() ? otherwise : spec;
    return BUILT_IN.contains(className) ? settings.text(optionOf(className, suffix), value) : value;
  }

  private static Option optionOf(String className, String suffix) {
    return BUILT_IN.contains(className)
        ? Option.valueOf(className.toUpperCase(Locale.ROOT) + suffix)
        : Option.LANG;
  }

  private String expand(String pattern, String className) {
    StringBuilder path = new StringBuilder();
    for (int at = 0; at < pattern.length(); ) {
      if (pattern.charAt(at) != '%' || pattern.startsWith("%%", at)) {
        path.append(pattern.charAt(at));
        at += pattern.charAt(at) == '%' ? 2 : 1;
      } else {
        path.append(field(pattern.substring(at, Math.min(pattern.length(), at + 3)), className));
        at += 3;
      }
    }
    return path.toString();
  }

  private String field(String field, String className) {
    File file = new File(Objects.requireNonNullElse(Settings.documentName(invocation), ""));
    int dot = file.getName().lastIndexOf('.');
    return switch (field) {
      case "%TD" -> RuntimeDirectory.temporaryDirectory(invocation).toString();
      case "%UI" -> Long.toString(RuntimeDirectory.uid());
      case "%CH" -> SessionId.hash(settings.directory().toString());
      case "%IH" -> SessionId.hash(spec(className));
      case "%FN" -> dot > 0 ? file.getName().substring(0, dot) : file.getName();
      case "%FE" -> dot > 0 ? file.getName().substring(dot + 1) : "";
      case "%FD" -> Objects.requireNonNullElse(file.getParent(), ".");
      default ->
          throw new UsageError(
              "the "
                  + className
                  + " auxdir has the unknown pattern "
                  + field
                  + "; write %% for a percent sign");
    };
  }
}
