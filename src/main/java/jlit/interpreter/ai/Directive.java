package jlit.interpreter.ai;

import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A line that starts with one of aicli's commands. */
record Directive(String name, String rest) {
  private static final Pattern LINE =
      Pattern.compile("/(model|set|read|append|cp|cat|clear|paste|echo|reset|ask)(?:\\s+(.*))?");
  private static final Pattern WORD = Pattern.compile("(?:\"[^\"]*\"|\\S)++");

  /** Null for a line of text; while pasting, that is every line but the one that ends it. */
  static @Nullable Directive of(String line, boolean pasting) {
    Matcher found = LINE.matcher(line.stripTrailing());
    Directive directive =
        found.matches()
            ? new Directive(found.group(1), Objects.requireNonNullElse(found.group(2), ""))
            : null;
    return directive == null || (pasting && !directive.is("paste", "off")) ? null : directive;
  }

  boolean is(String command, String operand) {
    return name.equals(command) && rest.equals(operand);
  }

  /** The operands, which are separated by spaces outside double quotes. */
  List<String> words() {
    return WORD.matcher(rest).results().map(word -> word.group().replace("\"", "")).toList();
  }
}
