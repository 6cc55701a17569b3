package jlit.document.latex;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import jlit.document.Code;
import jlit.document.Directives;
import jlit.document.Lines;
import jlit.document.MarkerPair;
import jlit.document.Markers;
import jlit.document.Outline;
import jlit.document.Refusal;
import jlit.document.Result;
import jlit.document.Span;
import jlit.document.Texts;

/** Reads what {@code \begin} opens: code, a result, or verbatim text to pass over. */
final class Environments {
  static final String BEGIN = "\\begin{";
  private static final Set<String> VERBATIM =
      Set.of(
          "verbatim",
          "verbatim*",
          "Verbatim",
          "Verbatim*",
          "BVerbatim",
          "LVerbatim",
          "lstlisting",
          "minted",
          "comment",
          "filecontents",
          "filecontents*");

  private final Lines lines;
  private final String text;
  private final Markers markers;
  private final Outline outline;
  private final Directives directives;
  private final Map<String, MarkerPair> pairs = new HashMap<>();

  Environments(Lines lines, Markers markers, Outline outline, Directives directives) {
    this.directives = directives;
    this.lines = lines;
    this.text = lines.text();
    this.markers = markers;
    this.outline = outline;
  }

  /** The name of the environment that opens here; empty when none does. */
  static String nameAt(String text, int begin) {
    if (!text.startsWith(BEGIN, begin)) {
      return "";
    }
    int start = begin + BEGIN.length();
    int end = start;
    while (end < text.length() && "{}\\\r\n".indexOf(text.charAt(end)) < 0) {
      end++;
    }
    // A second brace shows a definition: \newenvironment{code}{\begin{python}}{\end{python}}.
    return text.startsWith("}", end) && !text.startsWith("}}", end)
        ? text.substring(start, end)
        : "";
  }

  static boolean isVerbatim(String name) {
    return VERBATIM.contains(name);
  }

  static boolean isResult(String name) {
    return name.endsWith("result") && name.chars().allMatch(Character::isLetterOrDigit);
  }

  /** Returns where to read on. */
  int read(int begin) {
    String name = nameAt(text, begin);
    String className = markers.classOf(name);
    if (className == null && !isResult(name) && !isVerbatim(name)) {
      return begin + "\\begin".length();
    }
    String closer = "\\end{" + name + "}";
    int line = lines.lineOf(begin);
    int opened = begin + BEGIN.length() + name.length() + 1;
    int end = className == null ? text.indexOf(closer, opened) : endOfCode(closer, opened, line);
    if (end < 0 && className == null && isVerbatim(name)) {
      outline.warn(line, BEGIN + name + "} has no " + closer + ", so nothing below it runs");
      return text.length();
    } else if (end < 0) {
      throw new Refusal(line, BEGIN + name + "} has no " + closer);
    } else if (className != null) {
      addCode(className, name, line, opened, end);
    } else if (isResult(name)) {
      addResult(name, line, opened, end);
    }
    return end + closer.length();
  }

  /** The closer ends code only at an end of its line, so code may mention it in a string. */
  private int endOfCode(String closer, int opened, int line) {
    for (int end = text.indexOf(closer, opened); end >= 0; end = text.indexOf(closer, end + 1)) {
      int after = Texts.skipBlanks(text, end + closer.length());
      if (end < lines.end(line)
          || startsLine(end)
          || after == text.length()
          || "%\r\n".indexOf(text.charAt(after)) >= 0) {
        return end;
      }
    }
    return -1;
  }

  private void addCode(String className, String name, int line, int opened, int end) {
    Span body = body(line, opened, end);
    String code = Texts.withLf(text.substring(body.start(), body.end()));
    for (String inner : Texts.split(code)) {
      if (inner.strip().equals(BEGIN + name + "}")) {
        throw new Refusal(line, "this section is not closed before the next one opens");
      }
    }
    outline.add(
        new Code(
            className,
            Texts.terminated(Texts.dedent(code)),
            line,
            lines.lineOf(body.start()),
            lines.lineOf(end),
            directives.take(line)));
  }

  private void addResult(String name, int line, int opened, int end) {
    Span body = body(line, opened, end);
    String prefix = lines.indent(line);
    String lineEnd = lines.lineEnd(line);
    String content = Texts.unindent(Texts.withLf(text.substring(body.start(), body.end())), prefix);
    MarkerPair pair = pairs.computeIfAbsent(name, Environments::pairOf);
    pair.checkEndIsItsOwn(line, content);
    String before = body.start() == opened ? lineEnd : "";
    String after = startsLine(end) ? "" : prefix;
    outline.add(
        new Result(
            line,
            lines.lineOf(end),
            body,
            content,
            prefix,
            lineEnd,
            new MarkerPair(pair.opener(), pair.closer(), false, before, after),
            directives.take(line).match()));
  }

  static MarkerPair pairOf(String name) {
    return new MarkerPair(
        Pattern.compile(BEGIN + name + "}", Pattern.LITERAL),
        Pattern.compile("\\end{" + name + "}", Pattern.LITERAL),
        false,
        "",
        "");
  }

  /** The text between the markers, less the arguments and comments on the opening line. */
  private Span body(int line, int opened, int end) {
    int rest = Texts.skipBlanks(text, opened);
    boolean ownLine =
        end > lines.end(line) && (rest == lines.end(line) || "[{%".indexOf(text.charAt(rest)) >= 0);
    return new Span(
        ownLine ? lines.start(line + 1) : opened,
        startsLine(end) ? lines.start(lines.lineOf(end)) : end);
  }

  private boolean startsLine(int at) {
    while (at > 0 && (text.charAt(at - 1) == ' ' || text.charAt(at - 1) == '\t')) {
      at--;
    }
    return at == 0 || text.charAt(at - 1) == '\n' || text.charAt(at - 1) == '\r';
  }
}
