package jlit.interpreter.ai;

import jlit.interpreter.Launch;
import jlit.interpreter.Request;
import jlit.interpreter.driver.DriverProtocol;

/** An installed aicli. It runs no driver, so its own /echo makes the frames. */
public final class Aicli implements DriverProtocol {
  @Override
  public String command(Launch launch) {
    return launch.spec();
  }

  @Override
  public String arguments(Launch launch) {
    return "";
  }

  @Override
  public char mark() {
    return '@';
  }

  @Override
  public Watcher watcher() {
    return Watcher.NONE;
  }

  @Override
  public boolean offers(Request.Kind kind) {
    return kind.runsCode();
  }

  @Override
  public String bootstrap(Launch launch, String token) {
    return "/set terminal prompt \"\"\n/echo " + mark() + token + "=ready\n";
  }

  @Override
  public String request(String token, Request request, boolean chained) {
    StringBuilder text = new StringBuilder();
    boolean pasting = false;
    boolean unsent = false;
    for (String line : request.code().lines().toList()) {
      Directive directive = Directive.of(line, pasting);
      String expanded = directive == null ? request.insertions().apply(line) : line;
      if (directive == null) {
        unsent |= !line.isBlank() && (pasting || !line.matches("/\\w+( .*)?"));
      } else if (directive.name().equals("paste")) {
        pasting = directive.rest().equals("on");
      } else {
        unsent =
            directive.name().matches("append|cp")
                ? unsent || line.matches(".*[ :]in\\s*")
                : unsent && !directive.name().matches("ask|read|reset");
      }
      // Pasted text is no command, as long as it cannot end the pasting.
      String safe = expanded.replace("/paste", "/ paste") + "\n";
      text.append(
          expanded.equals(line)
              ? line + "\n"
              : pasting ? safe : "/paste on\n" + safe + "/paste off\n");
    }
    return text
        + (pasting ? "/paste off\n" : "")
        + (unsent ? "/ask\n" : "")
        + "/echo "
        + mark()
        + token
        + "=ok\n";
  }
}
