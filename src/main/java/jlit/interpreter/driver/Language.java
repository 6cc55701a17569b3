package jlit.interpreter.driver;

import jlit.interpreter.Launch;
import jlit.interpreter.Request;

/** What differs between the interpreters that run a driver. */
public interface Language {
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

  /** Whether the driver takes chained requests. */
  default boolean chains() {
    return false;
  }

  boolean offers(Request.Kind kind);

  /**
   * Whether the watcher is a process that is still there to end the group when this one has gone.
   */
  default boolean watcherOutlivesIt() {
    return false;
  }
}
