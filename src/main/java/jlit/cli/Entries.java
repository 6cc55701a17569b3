package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import jlit.document.Texts;

/** Tells where an entry at a prompt ends. A wrong guess costs a syntax error, nothing more. */
record Entries(String className) {
  private static final Pattern PYTHON_NOISE =
      Pattern.compile(
          "(?s)(\"\"\"|''').*?(?:\\1|(\\z))|\"(?:\\\\.|[^\"\\\\\\n])*+\"|'(?:\\\\.|[^'\\\\\\n])*+'|#[^\\n]*");
  private static final Pattern PYTHON_BLOCK = Pattern.compile("(?m):[ \\t]*$|^@|^%%");
  private static final Pattern PYTHON_SEQUEL =
      Pattern.compile("(?s)\\s.*|#.*|(else|elif|except|finally)\\b.*|");
  private static final Pattern SHELL_OPEN = Pattern.compile("end[ -]of[ -]file|EOF|Unterminated");

  /** Whether Enter runs the text. As at Python's own prompt, a block ends with an empty line. */
  boolean complete(String text) {
    return !isOpen(text)
        && (!hasBlock(text) || text.substring(text.lastIndexOf('\n') + 1).isBlank());
  }

  /** Parts a script into entries. There, a block ends where the indentation does. */
  List<String> split(String script) {
    List<String> entries = new ArrayList<>();
    String entry = "";
    for (String line : Texts.split(script)) {
      boolean decorated =
          entry.substring(entry.stripTrailing().lastIndexOf('\n') + 1).startsWith("@");
      if (!entry.isBlank()
          && !(hasBlock(entry) && (decorated || PYTHON_SEQUEL.matcher(line).matches()))
          && !isOpen(entry.stripTrailing())) {
        entries.add(entry);
        entry = "";
      }
      entry += line + "\n";
    }
    entries.add(entry);
    return entries;
  }

  private boolean hasBlock(String text) {
    return className.equals("python") && PYTHON_BLOCK.matcher(bare(text)).find();
  }

  /** Python without its comments and strings; a long string that is still open leaves a bracket. */
  private static String bare(String code) {
    return PYTHON_NOISE
        .matcher(code)
        .replaceAll(
            found -> found.group(2) != null ? "(" : found.group().startsWith("#") ? "" : "_");
  }

  private boolean isOpen(String text) {
    if (text.endsWith("\\")) {
      return true;
    } else if (className.equals("sh")) {
      return shellWantsMore(text);
    }
    int depth =
        bare(text)
            .chars()
            .map(c -> "([{".indexOf(c) >= 0 ? 1 : ")]}".indexOf(c) >= 0 ? -1 : 0)
            .sum();
    return !className.equals("ai") && depth > 0;
  }

  /** Asks a local shell, which with -n runs nothing. */
  private static boolean shellWantsMore(String text) {
    ProcessBuilder check =
        new ProcessBuilder(
            new File("/bin/bash").canExecute() ? "/bin/bash" : "/bin/sh", "-n", "-c", text + "\n");
    check.environment().clear();
    try (InputStream said = check.redirectErrorStream(true).start().getInputStream()) {
      return SHELL_OPEN.matcher(new String(said.readAllBytes(), UTF_8)).find();
    } catch (IOException e) {
      return false;
    }
  }
}
