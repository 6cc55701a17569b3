package jlit.interpreter.driver;

import jlit.interpreter.Launch;
import jlit.interpreter.Request;

/** How a {@link Driver} starts one kind of interpreter and talks to it. */
public interface DriverProtocol {
  /** The command line that the SPEC stands for. */
  String command(Launch launch);

  /** What follows the command, so that it takes the driver from its standard input. */
  String arguments(Launch launch);

  /** The text that installs the driver, which answers with a frame under this token. */
  String bootstrap(Launch launch, String token);

  /** One request, as a line. A chained one is skipped unless all went well before it. */
  default String request(String token, Request request, boolean chained) {
    return token
        + "\t"
        + request.kind()
        + "\t"
        + (chained ? "1" : "0")
        + "\t"
        + Fields.escape(request.code())
        + "\n";
  }

  /**
   * Whether the driver takes chained requests. Its watcher must then act on the byte 0x02: it makes
   * the interpreter skip the chained requests before it, and confirms with a frame under the
   * bootstrap's token.
   */
  default boolean chains() {
    return false;
  }

  boolean offers(Request.Kind kind);

  /** What acts on an interrupt, and on the end of the input, while code runs. */
  enum Watcher {
    /** A process that also ends the group when the interpreter has gone. */
    APART,
    /** A part of the interpreter. */
    WITHIN,
    /** Nothing, so jlit sends the signals itself. */
    NONE
  }

  default Watcher watcher() {
    return Watcher.WITHIN;
  }

  /** The byte that starts a frame. */
  default char mark() {
    return '\036';
  }
}
