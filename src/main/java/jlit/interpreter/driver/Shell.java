package jlit.interpreter.driver;

import jlit.interpreter.Launch;
import jlit.interpreter.Request;

/** Bash, dash and other POSIX shells. */
public final class Shell implements Language {
  @Override
  public String command(Launch launch) {
    return !launch.auto() ? launch.spec() : launch.onPath("bash") != null ? "bash" : "sh";
  }

  @Override
  public String arguments(Launch launch) {
    return "";
  }

  /** All on the first line, because bash numbers a section's lines from that of the loop. */
  @Override
  public String bootstrap(Launch launch, String token) {
    String source = Resources.read("driver.sh").replace("\\", "\\\\").replace("\n", "\\n");
    return "_jlit_token="
        + token
        + "; eval \"$(printf %b "
        + ShellWords.quote(source)
        + ")\"; eval \"$_jlit_loop\"\n";
  }

  /** The line is itself shell code, which the driver evaluates without starting a process. */
  @Override
  public String request(String token, Request request, boolean chained) {
    String code =
        ShellWords.quote(request.code().replace("\0", "")).replace("\n", "'\"$_jlit_nl\"'");
    return "_jlit_token="
        + token
        + (request.kind() == Request.Kind.COMPLETE
            ? " _jlit_code=_jlit_complete _jlit_text="
            : " _jlit_code=")
        + code
        + "\n";
  }

  @Override
  public boolean offers(Request.Kind kind) {
    return kind.runsCode() || kind == Request.Kind.COMPLETE;
  }

  @Override
  public Watcher watcher() {
    return Watcher.APART;
  }
}
