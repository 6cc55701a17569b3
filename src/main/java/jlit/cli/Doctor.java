package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import jlit.host.Errors;
import jlit.host.RuntimeDirectory;
import jlit.interpreter.Languages;
import jlit.interpreter.Launch;
import jlit.interpreter.Outcome;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.interpreter.driver.ShellWords;
import jlit.interpreter.jupyter.KernelSpec;
import jlit.json.Json;
import jlit.session.Run;

/** Tries each interpreter that this directory would use, and says how to mend what is missing. */
final class Doctor implements Command {
  private static final long PROBE_MILLIS = 30_000;
  private static final String PYTHON_PROBE =
      """
      import importlib.util, sys
      print("Python", sys.version.split()[0], "at", sys.executable)
      for name, use in ("IPython", "!cmd and %magic"), ("matplotlib", "figures"), ("ipykernel", "kernel:python3"):
          if not importlib.util.find_spec(name):
              print(f"no {name}, for {use}: {sys.executable} -m pip install {name.lower()}")
      """;

  private final List<Json> checks = new ArrayList<>();

  @Override
  public Usage usage() {
    return new Usage(
        Place.CALLER,
        "Say which interpreters would be used and why, and how to mend what is missing.",
        "",
        "");
  }

  @Override
  public int run(Call call) throws IOException {
    for (String className : call.classes().names()) {
      checkClass(call, className);
    }
    Set<String> kernels = KernelSpec.installed(call.classes().launch("python", "auto")).keySet();
    add(
        "kernels",
        true,
        kernels.isEmpty()
            ? "none; for Python's: python3 -m pip install ipykernel"
            : String.join(", ", kernels));
    checkInstallation(call);
    StringBuilder text = new StringBuilder();
    checks.forEach(
        check ->
            text.append(
                check.string("name")
                    + (check.flag("ok") ? ": " : ": BROKEN: ")
                    + check.string("text").replace("\n", "\n  ")
                    + "\n"));
    call.answer(() -> Json.object().with("checks", checks), text.toString());
    return checks.stream().allMatch(check -> check.flag("ok")) ? 0 : 1;
  }

  private void add(String name, boolean ok, String text) {
    checks.add(Json.object().with("name", name).with("ok", ok).with("text", text.strip()));
  }

  private void checkClass(Call call, String className) {
    Launch launch = call.classes().launch(className, call.classes().spec(className));
    String why =
        !launch.auto()
            ? call.classes().source(className)
            : className.equals("python")
                ? "auto: the first of .venv, $VIRTUAL_ENV, $CONDA_PREFIX and python3"
                : "auto";
    if (!call.enabled(className)) {
      add(className, true, "off (" + why + ")");
      return;
    }
    String head = Languages.command(launch) + " (" + why + ")\n";
    if (className.equals("ai") && launch.auto()) {
      String model =
          launch.option("ai-model").isEmpty()
              ? "no model: add --ai-model=NAME to .jlitrc"
              : "model " + launch.option("ai-model");
      add(
          className,
          true,
          head
              + model
              + "\nOPENAI_API_KEY is "
              + (launch.variable("OPENAI_API_KEY") == null ? "not set" : "set"));
      return;
    }
    Run run =
        call.submit(
            call.open(className),
            new Request(Request.Kind.UNSEEN, className.equals("python") ? PYTHON_PROBE : ""),
            new Output(4096));
    call.waiter().settle(List.of(run), PROBE_MILLIS);
    Outcome outcome = run.outcome();
    boolean ok = outcome != null && !run.failed();
    add(
        className,
        ok,
        head
            + (ok
                ? run.output().text()
                : (outcome == null ? "no answer" : outcome.summary()) + "\n" + mend(launch)));
  }

  private static String mend(Launch launch) {
    if (!launch.auto()) {
      return "correct the SPEC, or leave it out to use auto"
          + (launch.spec().startsWith("kernel:") ? "; `jlit kernels` lists the kernels" : "");
    }
    String missing =
        Map.of(
                "python",
                "python3",
                "sh",
                "bash",
                "js",
                "nodejs",
                "java",
                "default-jdk-headless",
                "r",
                "r-cran-irkernel")
            .get(launch.className());
    return missing == null
        ? "install a Jupyter kernel for " + launch.className()
        : "on Debian or Ubuntu: sudo apt-get install " + missing;
  }

  private void checkInstallation(Call call) {
    Path lib = Path.of(System.getProperty("java.class.path")).resolveSibling("").normalize();
    add(
        "java",
        true,
        System.getProperty("java.version")
            + " at "
            + System.getProperty("java.home")
            + (Files.exists(lib.resolve("jlit.jsa"))
                ? ""
                : "\nno class-data archive, so it starts slowly: sh "
                    + ShellWords.quote(lib.resolve("make-archive").toString())));
    add(
        "client",
        true,
        Files.isExecutable(lib.resolve("client"))
            ? "native"
            : "Java; for faster calls, install a C compiler and run: make clean install");
    Path runtime = RuntimeDirectory.of(call.invocation()).path();
    try {
      if (Files.exists(runtime, LinkOption.NOFOLLOW_LINKS)) {
        RuntimeDirectory.ensurePrivate(runtime);
      }
      add("runtime directory", true, runtime.toString());
    } catch (IOException e) {
      add(
          "runtime directory",
          false,
          Errors.describe(e) + "\nname another: export JLIT_RUNTIME_DIR=~/.jlit-run");
    }
  }
}
