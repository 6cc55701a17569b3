package jlit.interpreter.driver;

import java.util.List;
import jlit.app.files.Watcher;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Language;
import jlit.interpreter.Launch;
import jlit.interpreter.Probe;
import jlit.interpreter.PromptStyle;
import jlit.interpreter.Request;

/** Bash, dash and other POSIX shells. */
public final class Shell implements Language, DriverProtocol {
  @Override
  public List<String> names() {
    return List.of("sh", "bash", "dash");
  }

  @Override
  public Interpreter start(Launch launch) {
    return Driver.start(this, launch);
  }

  @Override
  public List<String> markers() {
    return List.of("sh", "bash");
  }

  @Override
  public Probe probe(Launch launch) {
    return Probe.ofPackage("bash");
  }

  @Override
  public PromptStyle prompt(String className) {
    return new PromptStyle(className + "> ", "> ", PromptStyle.Syntax.SHELL);
  }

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
