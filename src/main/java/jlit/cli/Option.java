package jlit.cli;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Every option with its help. One without a label is a flag. */
enum Option {
  FOREGROUND(
      "--foreground", "", "Use fresh interpreters for this call alone, and leave nothing running."),
  EXCEPTION_EXIT(
      "--exception-exit --exception-exitcode",
      "N",
      "Stop at the first failing section and exit N. Given to start, it holds for that session."),
  IRREPRODUCIBLE_EXIT(
      "--irreproducible-exit --irreproducible-exitcode",
      "N",
      "Exit N, with a diff on stderr, when a result changed."),
  TIMEOUT(
      "--timeout",
      "A[,B]",
      "Seconds, or inf, to wait for a new run (A) and for a pending one (B, by default A)."),
  PENDING_EXIT("--pending-exit --pending-exitcode", "N", "Exit N when a result is left pending."),
  PROPAGATE_SIGINT(
      "--propagate-sigint", "", "Ctrl-C interrupts the running section, and the rest go on."),
  DETACH_ON_SIGINT("--detach-on-sigint", "", "Ctrl-C leaves the running section pending."),
  FILETYPE("--filetype", "TYPE", "markdown (md), latex (tex) or auto, the default."),
  ENCODING("--encoding", "NAME", "The encoding of a document that has no byte-order mark."),
  WORKDIR("-C --workdir", "DIR", "Work in this directory."),
  SESSION(
      "--session", "NAME", "Use the sessions of this name, which are apart from the usual ones."),
  PYTHON_INTERPRETER(
      "--python-interpreter",
      "SPEC",
      "A command line, auto, kernel:NAME, existing[:FILE], server:URL[#KERNEL], or - to leave Python sections alone."),
  SH_INTERPRETER("--sh-interpreter", "SPEC", "The same for shell sections."),
  AI_INTERPRETER("--ai-interpreter", "SPEC", "auto for the built-in chat, an aicli command, or -."),
  AI_MODEL("--ai-model", "NAME", "The model that answers AI sections."),
  AI_URL(
      "--ai-url",
      "URL",
      "The base of its OpenAI-compatible API; by default $OPENAI_BASE_URL, else OpenAI's."),
  PYTHON_MARKERS("--python-markers", "A,B", "The words that mark Python sections (python)."),
  SH_MARKERS("--sh-markers", "A,B", "The same for shell sections (sh,bash)."),
  AI_MARKERS("--ai-markers", "A,B", "The same for AI sections (ai,codeai)."),
  PYTHON_AUXDIR(
      "--python-auxdir",
      "DIR",
      "Names the Python session; by default there is one for each working directory."),
  SH_AUXDIR("--sh-auxdir", "DIR", "The same for the shell session."),
  AI_AUXDIR("--ai-auxdir", "DIR", "The same for the AI session."),
  LANG(
      "--lang",
      "NAME[=SPEC]",
      "Also run the sections marked NAME: java, js, or the language of a kernel. Repeatable."),
  CLASS_PATH("--class-path", "PATH", "The class path of Java sections."),
  FIGURES("--figures", "DIR", "Save images here; by default in figures, in the working directory."),
  ECHO(
      "--echo",
      "WHICH",
      "Show the value of the last Python expression (last), or of each at the top level (all)."),
  MAX_OUTPUT(
      "--max-output",
      "BYTES",
      "Keep this much of a section's output, as head and tail; K, M or G may follow. The default is 1M, and 0 keeps all."),
  RESULT_TEXTWIDTH("--result-textwidth", "N", "Wrap results at spaces; 0 is off."),
  INSERT_RESULTS(
      "--insert-results", "", "Add a result after a section that printed something and has none."),
  MAP_CURSOR("--map-cursor", "LINE:COL:FILE", "Write to FILE the line that the cursor moved to."),
  KEEP_READOUT("-K --keep-readout", "", "Keep each run's raw output in the auxdir."),
  DEBUG("-d --debug", "N", "Above 0, tell on stderr which sessions are used."),
  VERBOSE("--verbose", "", "Make status print every detail."),
  TTY("--tty", "", "Read the document from standard input even when that is a terminal."),
  VERSION("-v --version", "", "Print the version."),
  HELP("-h --help", "", "Print this help, or that of a command."),

  BEFORE_CODE("--before-code", "TEXT", "Print this before each section's code.", "tangle"),
  AFTER_CODE("--after-code", "TEXT", "Print this after it.", "tangle"),
  BEFORE_RESULT("--before-result", "TEXT", "Print this before each result.", "tangle"),
  AFTER_RESULT("--after-result", "TEXT", "Print this after it.", "tangle"),
  JOBS(
      "-j --jobs",
      "N",
      "Work on N files at a time; by default one for each core.",
      "update check clear"),
  REPORT(
      "--report",
      "KIND",
      "Also report as github (workflow annotations) or junit:FILE.",
      "update check clear"),
  WITH_RESULTS(
      "--with-results",
      "",
      "Pass over named files that hold no result, as in a directory.",
      "update check clear"),
  COLLECT("--collect", "", "Only bring pending results up to date; run nothing.", "eval-sections"),
  JSON(
      "--json",
      "",
      "Print one JSON object, also for an error.",
      "eval-sections interrupt eval-code runs vars inspect complete reload reset status ps doctor stop parse"),
  OUTPUT_FROM(
      "--output-from",
      "FILE",
      "Run nothing, and fill the chosen sections' results with this file's text.",
      "eval-sections"),
  CODE("-e --code", "CODE", "Run this in place of stdin.", "eval-code"),
  FILE("--file", "FILE[:CELL]", "Run a script, or its cell of this number or title.", "eval-code"),
  BACKGROUND("--background", "", "Print the run's id, and return at once.", "eval-code"),
  FRESH("--fresh", "", "Restart the session first.", "eval-code"),
  LAST("--last", "N", "List the last N runs; 20 by default.", "runs"),
  ERRORS("--errors", "", "List only the runs that failed.", "runs"),
  EVERYWHERE("--everywhere", "", "Cover the sessions of all directories.", "stop runs"),
  MATCH("--match", "TEXT", "List only the names that hold this text.", "vars"),
  STREAM("--stream", "", "Print the output raw, as it comes.", "eval-code");

  private final String names;
  private final String label;
  private final String help;
  private final String commands;

  Option(String names, String label, String help) {
    this(names, label, help, "");
  }

  Option(String names, String label, String help, String commands) {
    this.names = names;
    this.label = label;
    this.help = help;
    this.commands = commands;
  }

  static @Nullable Option named(String name) {
    for (Option option : values()) {
      if (option.names.contains(name) && Arrays.asList(option.names()).contains(name)) {
        return option;
      }
    }
    return null;
  }

  String[] names() {
    return names.split(" ", -1);
  }

  /** The first long name. */
  String title() {
    return names()[names.startsWith("--") ? 0 : 1];
  }

  String label() {
    return label;
  }

  String help() {
    return help;
  }

  boolean isGlobal() {
    return commands.isEmpty();
  }

  boolean fits(String command) {
    return isGlobal() || (" " + commands + " ").contains(" " + command + " ");
  }
}
