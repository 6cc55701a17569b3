package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jlit.document.Texts;

/** Tells where an entry at a prompt ends, in time that is linear in the text. */
record Entries(String className) {
  /** Whether Enter runs the text. As at Python's own prompt, a block ends with an empty line. */
  boolean complete(String text) {
    if (className.equals("sh")) {
      return !text.endsWith("\\") && !ShellParser.wantsMore(text + "\n");
    }
    List<String> lines = Texts.split(text + "\n");
    Scanner entry = new Scanner(className);
    lines.forEach(entry::add);
    return !entry.isOpen() && (!entry.hasBlock || lines.get(lines.size() - 1).isBlank());
  }

  /** Splits a script into entries. In a script, a block ends where the indentation does. */
  List<String> split(String script) {
    List<String> lines = Texts.split(script);
    List<String> entries = new ArrayList<>();
    for (int from = 0; from < lines.size(); ) {
      if (lines.get(from).isBlank()) {
        from++;
        continue;
      }
      List<String> rest = lines.subList(from, lines.size());
      int length = className.equals("sh") ? ShellParser.firstCommand(rest) : firstEntry(rest);
      entries.add(join(rest.subList(0, length)));
      from += length;
    }
    return entries;
  }

  /** Returns the number of lines in the first entry. */
  private int firstEntry(List<String> lines) {
    Scanner entry = new Scanner(className);
    int length = 0;
    do {
      entry.add(lines.get(length++));
    } while (length < lines.size() && entry.continuesWith(lines.get(length)));
    return length;
  }

  private static String join(List<String> lines) {
    return String.join("\n", lines) + "\n";
  }

  /** Follows one entry line by line, with Python's rules for strings and comments. */
  private static final class Scanner {
    private static final Pattern SEQUEL = Pattern.compile("\\s|#|(else|elif|except|finally)\\b|$");

    private final boolean python;
    private final boolean prose;
    private int depth;
    private boolean backslash;
    private boolean hasBlock;
    private boolean decorated;

    /** The quotes that will end the string that the last line left open, or empty. */
    private String openString = "";

    Scanner(String className) {
      this.python = className.equals("python");
      this.prose = className.equals("ai");
    }

    boolean isOpen() {
      return backslash || depth > 0 || !openString.isEmpty();
    }

    boolean continuesWith(String line) {
      return isOpen() || (hasBlock && (decorated || SEQUEL.matcher(line).lookingAt()));
    }

    void add(String line) {
      boolean startsStatement = !isOpen();
      String code = prose ? "" : withoutStringsAndComments(line).stripTrailing();
      backslash = line.endsWith("\\");
      depth +=
          code.chars().map(c -> "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0).sum();
      if (python && startsStatement && !code.isEmpty()) {
        decorated = code.startsWith("@");
        hasBlock |= decorated || code.startsWith("%%");
      }
      hasBlock |= python && !isOpen() && code.endsWith(":");
    }

    private String withoutStringsAndComments(String line) {
      StringBuilder code = new StringBuilder();
      // A quote that nothing closes is taken for an apostrophe, and is searched for only once.
      String unmatched = "";
      int at = openString.isEmpty() ? 0 : skipString(line, 0, openString);
      while (at >= 0 && at < line.length() && line.charAt(at) != '#') {
        char c = line.charAt(at);
        int end = -1;
        if ((c == '"' || c == '\'') && unmatched.indexOf(c) < 0) {
          String triple = String.valueOf(c).repeat(3);
          String quotes = line.startsWith(triple, at) ? triple : String.valueOf(c);
          end = skipString(line, at + quotes.length(), quotes);
          unmatched += end < 0 ? quotes : "";
        }
        code.append(c);
        at = end < 0 ? at + 1 : end;
      }
      return code.toString();
    }

    /** Returns where the string ends on this line, or -1 if it can neither end nor go on. */
    private int skipString(String line, int from, String quotes) {
      int at = from;
      while (at < line.length() && !line.startsWith(quotes, at)) {
        at += line.charAt(at) == '\\' ? 2 : 1;
      }
      boolean closed = at < line.length();
      boolean goesOn = !closed && (quotes.length() == 3 || at > line.length());
      openString = goesOn ? quotes : "";
      return closed ? at + quotes.length() : goesOn ? line.length() : -1;
    }
  }

  /** Asks a local shell, which with -n parses its input and runs none of it. */
  private static final class ShellParser {
    private static final String SHELL =
        new File("/bin/bash").canExecute() ? "/bin/bash" : "/bin/sh";
    private static final Pattern OPEN = Pattern.compile("end[ -]of[ -]file|EOF|Unterminated");

    /** With -t, bash reads one command from the pipe and leaves the remaining lines in it. */
    private static final String COUNT_UNREAD = "\"$0\" -n -t 2>/dev/null; exec wc -l";

    static boolean wantsMore(String text) {
      return OPEN.matcher(ask(text, SHELL, "-n")).find();
    }

    /**
     * Returns the number of lines in the first command. The shell sees twice as many lines each
     * time, so all its tries together read only a few times the command's length.
     */
    static int firstCommand(List<String> lines) {
      for (int size = 1; ; size = Math.min(2 * size, lines.size())) {
        String text = join(lines.subList(0, size));
        // A shell without -t reads nothing. The entry may then take in the next commands too.
        int read = size == 1 ? 0 : size - unreadLines(text, size);
        if (read > 0 && read < size) {
          return read;
        } else if (size == lines.size()
            || (read == 0 && !text.endsWith("\\\n") && !wantsMore(text))) {
          return size;
        }
      }
    }

    private static int unreadLines(String text, int all) {
      String count = ask(text, SHELL, "-c", COUNT_UNREAD, SHELL).strip();
      return count.matches("\\d+") ? Integer.parseInt(count) : all;
    }

    private static String ask(String input, String... command) {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().keySet().retainAll(List.of("PATH"));
      try {
        Process shell = builder.start();
        // Another thread writes, because the shell's messages can fill their pipe first.
        new Thread(() -> feed(shell, input)).start();
        try (InputStream said = shell.getInputStream()) {
          return new String(said.readAllBytes(), UTF_8);
        }
      } catch (IOException e) {
        return "";
      }
    }

    private static void feed(Process shell, String input) {
      try (OutputStream pipe = shell.getOutputStream()) {
        pipe.write(input.getBytes(UTF_8));
      } catch (IOException e) {
        // The shell stops reading at a syntax error.
      }
    }
  }
}
