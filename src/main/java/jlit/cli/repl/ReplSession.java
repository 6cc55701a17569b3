package jlit.cli.repl;

import java.io.IOException;
import java.util.List;
import jlit.interpreter.Questions;
import org.jspecify.annotations.Nullable;

/** The session behind a prompt. Each entry is a call of its own, so others can come between. */
public interface ReplSession {
  /**
   * Runs an entry, prints its output as it comes, and returns the exit code. Without a keyboard,
   * its input is empty.
   */
  int run(String code, @Nullable Questions keyboard) throws IOException;

  /** The words that could replace the last one; there are none when the session cannot tell. */
  List<String> complete(String text);
}
