package jlit.interpreter.jupyter;

import java.util.List;
import jlit.interpreter.Interpreter;
import jlit.interpreter.Language;
import jlit.interpreter.Launch;
import jlit.interpreter.Probe;

/** Any language that a Jupyter kernel runs. */
public final class KernelLanguage implements Language {
  @Override
  public List<String> names() {
    return List.of();
  }

  @Override
  public String command(Launch launch) {
    return Kernel.describe(launch);
  }

  @Override
  public Interpreter start(Launch launch) {
    return Kernel.start(launch);
  }

  @Override
  public Probe probe(Launch launch) {
    return launch.className().equals("r")
        ? Probe.ofPackage("r-cran-irkernel")
        : new Probe("", "", "", "install a Jupyter kernel for " + launch.className());
  }
}
