package jlit.jshell;

import java.io.PrintStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.ExpressionSnippet;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;

/** Prints what the jshell tool prints in its normal mode. JShell's API does not offer that text. */
final class Feedback {
  private static final String BAR = "|  ";
  private static final int LONGEST_STORED_VALUE = 80;
  private static final int LONGEST_ASKED_VALUE = 1000;

  private final PrintStream out;
  private final JShell shell;

  /** By snippet, as a stack frame names it. The tool counts only what was typed and accepted. */
  private final Map<String, Integer> numbers = new HashMap<>();

  private int count;

  Feedback(PrintStream out, JShell shell) {
    this.out = out;
    this.shell = shell;
  }

  /** The name of the variable that takes the next expression's value. */
  String nextName() {
    return "$" + (count + 1);
  }

  void count(Snippet snippet) {
    numbers.put("#" + snippet.id(), ++count);
  }

  /**
   * @param events all that came of the same input, among them the end of what it replaces
   */
  void accepted(SnippetEvent event, List<SnippetEvent> events) {
    Snippet snippet = event.snippet();
    String value = event.value();
    if (snippet instanceof VarSnippet variable && value != null) {
      boolean asked = snippet.subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND;
      value(variable.name(), value, asked);
    } else if (snippet instanceof ExpressionSnippet expression && value != null) {
      value(expression.name(), value, snippet.subKind() != Snippet.SubKind.ASSIGNMENT_SUBKIND);
    } else if (snippet instanceof DeclarationSnippet declared) {
      String use =
          event.status().isDefined() && snippet instanceof MethodSnippet ? "invoked" : "referenced";
      String missing = missing(declared);
      out.println(
          BAR
              + verb(declared, events)
              + " "
              + title(declared)
              + (missing.isEmpty() ? "" : ", however, it cannot be " + use + " until " + missing));
    }
  }

  private void value(String name, String text, boolean asked) {
    int most = asked ? LONGEST_ASKED_VALUE : LONGEST_STORED_VALUE;
    String gap = " ... ";
    int tail = most / 3;
    String shown =
        text.length() <= most
            ? text
            : text.substring(0, most - gap.length() - tail)
                + gap
                + text.substring(text.length() - tail);
    out.println(name + " ==> " + shown);
  }

  private static String verb(DeclarationSnippet declared, List<SnippetEvent> events) {
    for (SnippetEvent other : events) {
      if (other.status() == Snippet.Status.OVERWRITTEN && declared.equals(other.causeSnippet())) {
        boolean alike =
            other.snippet() instanceof MethodSnippet old && declared instanceof MethodSnippet method
                ? old.signature().equals(method.signature())
                : other.snippet().source().equals(declared.source());
        return alike ? "modified" : "replaced";
      }
    }
    return "created";
  }

  private static String title(DeclarationSnippet declared) {
    if (declared instanceof MethodSnippet method) {
      return "method " + method.name() + "(" + method.parameterTypes() + ")";
    }
    String kind = declared.subKind().name().replace("_SUBKIND", "").toLowerCase(Locale.ROOT);
    return kind.replace("_type", " interface") + " " + declared.name();
  }

  private String missing(DeclarationSnippet declared) {
    List<String> names = new ArrayList<>(shell.unresolvedDependencies(declared).toList());
    if (names.size() < 2) {
      return names.isEmpty() ? "" : names.get(0) + " is declared";
    }
    names.add("and " + names.remove(names.size() - 1));
    return String.join(", ", names) + " are declared";
  }

  void rejected(Snippet snippet) {
    for (Diag diagnostic : shell.diagnostics(snippet).filter(Diag::isError).toList()) {
      out.println(BAR + "Error:");
      diagnostic
          .getMessage(Locale.ROOT)
          .lines()
          .filter(line -> !line.strip().startsWith("location:"))
          .forEach(line -> out.println(BAR + line));
      underline(
          snippet.source(), (int) diagnostic.getStartPosition(), (int) diagnostic.getEndPosition());
    }
  }

  private void underline(String source, int from, int to) {
    int start = Math.max(0, Math.min(from, source.length()));
    int lineStart = source.lastIndexOf('\n', start - 1) + 1;
    int lineEnd = (source + "\n").indexOf('\n', start);
    int width = Math.min(to, lineEnd) - start;
    out.println(BAR + source.substring(lineStart, lineEnd));
    out.println(
        BAR
            + " ".repeat(start - lineStart)
            + "^"
            + (width < 2 ? "" : "-".repeat(width - 2) + (to > lineEnd ? "-..." : "^")));
  }

  void thrown(Throwable error) {
    if (error instanceof UnresolvedReferenceException unresolved) {
      DeclarationSnippet needy = unresolved.getSnippet();
      String words =
          needy instanceof MethodSnippet
              ? "call %s which cannot be invoked until %s"
              : "use %s which cannot be instantiated or its methods invoked until %s";
      out.println(BAR + "attempted to " + words.formatted(title(needy), missing(needy)));
      return;
    }
    StackTraceElement[] outer = {};
    for (Throwable cause = error; cause != null; cause = cause.getCause()) {
      String message = cause.getMessage() == null ? "" : ": " + cause.getMessage();
      String heading = (cause == error ? "Exception " : "Caused by: ") + Snippets.typeOf(cause);
      (heading + message).lines().forEach(line -> out.println(BAR + line));
      StackTraceElement[] frames = cause.getStackTrace();
      int own = frames.length;
      for (int shared = outer.length;
          own > 0 && shared > 0 && frames[own - 1].equals(outer[shared - 1]);
          shared--) {
        own--;
      }
      for (int i = 0; i < own; i++) {
        out.println(BAR + "      at " + place(frames[i]));
      }
      if (own < frames.length) {
        out.println(BAR + "      ...");
      }
      outer = frames;
    }
  }

  private String place(StackTraceElement frame) {
    String type = frame.getClassName().substring(frame.getClassName().lastIndexOf('.') + 1);
    String name = (type.isEmpty() ? "" : type + ".") + frame.getMethodName();
    String file = frame.getFileName();
    String where =
        frame.isNativeMethod()
            ? "Native Method"
            : file == null
                ? "Unknown Source"
                : (numbers.containsKey(file) ? "#" + numbers.get(file) : file)
                    + ":"
                    + frame.getLineNumber();
    return (name.isEmpty() ? "" : name + " ") + "(" + where + ")";
  }
}
