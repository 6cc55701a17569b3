package jlit.cli.help;

import java.util.regex.Pattern;
import jlit.cli.command.Commands;

/** What {@code jlit --help} prints: one screen, with the common commands in groups. */
final class Overview {
  private static final int WIDTH = 80;

  private static final String COMMON =
      """
      Usage: jlit [OPTIONS] [COMMAND]
      Runs the code in a Markdown or LaTeX document, and rewrites its results.

      Documents  eval-sections  stdin to stdout; the default for a piped input
                 update, check  rewrite files in place; fail if one is out of date
                 watch, clear   update a file at each save; empty its results
      Writing    preview, lsp   a live page in the browser; a language server
      Sessions   eval-code      run code and print its output; -e CODE is short for it
                 repl           a prompt on the live session
                 vars, inspect  its variables; one of them
                 runs, status   past and present runs; the sessions
                 stop, doctor   end the sessions; find out why code does not run
      """;

  private static final String EXAMPLES =
      """

        jlit <paper.tex >new.tex               fill in the results
        jlit check --transcripts README.md     test the >>> examples
        jlit -e 'import math; math.tau'        ask the live Python session

      `jlit COMMAND --help` has the options, and `man jlit` everything.
      """;

  private Overview() {}

  static String text() {
    StringBuilder others = new StringBuilder("Also      ");
    for (String name : Commands.NAMES) {
      if (!Pattern.compile("(?m)^.{11}([\\w-]+, )?" + name + "[, ]").matcher(COMMON).find()) {
        boolean fits = others.length() - others.lastIndexOf("\n") + name.length() + 1 < WIDTH;
        others.append(fits ? " " : "\n           ").append(name).append(',');
      }
    }
    return COMMON + others.substring(0, others.length() - 1) + "\n" + EXAMPLES;
  }
}
