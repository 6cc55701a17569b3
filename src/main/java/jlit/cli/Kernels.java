package jlit.cli;

import java.io.IOException;
import java.util.Collection;
import java.util.Locale;
import jlit.interpreter.jupyter.KernelSpec;

/** The installed Jupyter kernels. */
final class Kernels implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "List the installed Jupyter kernels, for use as kernel:NAME.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    Collection<KernelSpec> specs =
        KernelSpec.installed(call.classes().launch("python", "auto")).values();
    for (KernelSpec spec : specs) {
      call.console()
          .print(
              String.format(
                  Locale.ROOT,
                  "%-12s %-10s %s (%s)\n",
                  spec.name(),
                  spec.language(),
                  spec.title(),
                  spec.directory()));
    }
    if (specs.isEmpty()) {
      call.console()
          .warn("no kernel is installed; `python3 -m pip install ipykernel` adds Python's");
    }
    return 0;
  }
}
