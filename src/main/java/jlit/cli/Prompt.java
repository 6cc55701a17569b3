package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import jlit.evaluation.Waiter;
import jlit.host.Errors;
import jlit.host.Invocation;
import org.jline.reader.Candidate;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.UserInterruptException;
import org.jline.reader.impl.DefaultParser;
import org.jline.terminal.Terminal;
import org.jline.terminal.TerminalBuilder;

/** Line editing, history and completion for the repl command. */
record Prompt(ReplSession session, Entries entries, Invocation invocation) {
  void run() throws IOException {
    // "exec" drives the terminal through stty, and so needs no native library.
    try (Terminal terminal =
        TerminalBuilder.builder()
            .system(true)
            .provider("exec")
            .dumb(true)
            .encoding(UTF_8)
            .graphemeCluster(false)
            .build()) {
      terminal.handle(
          Terminal.Signal.INT, signal -> invocation.caller().signals().raise(Waiter.SIGINT));
      LineReader reader = reader(terminal);
      boolean python = session.className().equals("python");
      reader.setVariable(LineReader.SECONDARY_PROMPT_PATTERN, python ? "... " : "> ");
      while (true) {
        try {
          String entry = reader.readLine(python ? ">>> " : session.className() + "> ");
          if (List.of("exit", "exit()", "quit()").contains(entry.strip())) {
            return;
          } else if (!entry.isBlank()) {
            session.run(entry + "\n");
          }
        } catch (UserInterruptException e) {
          // Ctrl-C at the prompt drops the entry.
        } catch (EndOfFileException e) {
          return;
        }
      }
    }
  }

  private LineReader reader(Terminal terminal) {
    LineReaderBuilder builder =
        LineReaderBuilder.builder()
            .terminal(terminal)
            .parser(new EntryParser())
            .completer(this::complete)
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.INSERT_TAB, true)
            .option(LineReader.Option.AUTO_FRESH_LINE, true)
            .option(LineReader.Option.HISTORY_IGNORE_SPACE, false)
            .option(LineReader.Option.HISTORY_REDUCE_BLANKS, false);
    try {
      builder.variable(
          LineReader.HISTORY_FILE,
          StateDirectory.ensure(invocation).resolve("prompt-1-" + session.className()));
    } catch (IOException e) {
      session.call().console().warn("the prompt's history is not kept: " + Errors.describe(e));
    }
    return builder.build();
  }

  private void complete(LineReader reader, ParsedLine line, List<Candidate> candidates) {
    String before = line.line().substring(0, line.cursor());
    String current = before.substring(before.lastIndexOf('\n') + 1);
    if (current.isBlank()) {
      reader.getBuffer().write("    ");
      return;
    }
    for (String word : session.complete(current)) {
      candidates.add(new Candidate(word, word, null, null, null, null, false));
    }
  }

  private final class EntryParser extends DefaultParser {
    EntryParser() {
      setQuoteChars(new char[0]);
      setEscapeChars(new char[0]);
    }

    @Override
    public boolean isDelimiterChar(CharSequence buffer, int at) {
      char c = buffer.charAt(at);
      return session.className().equals("sh")
          ? " \t\n;|&(".indexOf(c) >= 0
          : !Character.isLetterOrDigit(c) && c != '_' && c != '.';
    }

    @Override
    public ParsedLine parse(String line, int cursor, ParseContext context) {
      if (context == ParseContext.ACCEPT_LINE && !entries.complete(line)) {
        throw new EOFError(-1, cursor, "unfinished", "");
      }
      return super.parse(line, cursor, context);
    }
  }
}
