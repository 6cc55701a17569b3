package jlit.interpreter.ai;

import java.util.List;
import java.util.Objects;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A line that starts with one of aicli's commands. */
record Directive(String name, String rest) {
  static final String NAMES =
      "append|ask|cat|cd|clear|cp|dbg|echo|exit|help|model|paste|pipe|pwd|read|reset|set|shell|version";

  private static final Pattern LINE = Pattern.compile("/(" + NAMES + ")(?:\\s+(.*))?");
  private static final Pattern WORD = Pattern.compile("(?:\\([^)]*\\)|\"[^\"]*\"|\\S)++");

  /** Null for a line of text; while pasting, that is every line but the one that ends it. */
  static @Nullable Directive of(String line, boolean pasting) {
    Matcher found = LINE.matcher(line.stripTrailing());
    Directive directive =
        found.matches()
            ? new Directive(found.group(1), Objects.requireNonNullElse(found.group(2), ""))
            : null;
    return directive == null || (pasting && !directive.pastes("false|no|off|0")) ? null : directive;
  }

  boolean switchesPasting() {
    return startsPasting() || pastes("false|no|off|0");
  }

  boolean startsPasting() {
    return pastes("true|yes|on|1");
  }

  private boolean pastes(String values) {
    return name.equals("paste") && String.join(" ", words()).matches(values);
  }

  /** The operands up to a comment, with their quotes. Spaces outside quotes separate them. */
  List<String> words() {
    return WORD.matcher(rest)
        .results()
        .map(MatchResult::group)
        .takeWhile(word -> !word.startsWith("#"))
        .toList();
  }

  static String unquoted(String word) {
    return word.replace("\"", "");
  }

  /**
   * A line of text without its comment; null if nothing else is on it. aicli drops all that follows
   * any #, but a question must not lose its words about "#include" or "the # sign".
   */
  static @Nullable String withoutComment(String line) {
    boolean comment = line.matches("(\\s*#+(\\s.*)?|#(?!\\d|include|define|pragma|if|endif).*)");
    return comment
        ? null
        : line.replaceFirst("(?<=[.?!\\s])\\s+#(\\s.*)?$", "")
            .replace("\\#", "#")
            .replaceFirst("^\\\\/", "/");
  }

  /** The code fence that is open after a line, given the one before it; empty for none. */
  static String fenceAfter(String line, String open) {
    String text = line.strip();
    if (open.isEmpty()) {
      return text.matches("(`{3,}[^`]*|~{3,}.*)") ? text.replaceFirst("^(`+|~+).*", "$1") : "";
    }
    return text.startsWith(open) && text.matches("`+|~+") ? "" : open;
  }
}
