package jlit.cli.command;

import java.io.IOException;
import java.util.Collection;
import java.util.Locale;
import jlit.app.Doctor;
import jlit.cli.ExitCodes;
import jlit.interpreter.jupyter.KernelSpec;

/** The installed Jupyter kernels. */
final class KernelsCommand implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "List the installed Jupyter kernels, for use as kernel:NAME.", "", "");
  }

  @Override
  public int run(CommandContext context) throws IOException {
    Collection<KernelSpec> specs = new Doctor(context.project()).kernels();
    for (KernelSpec spec : specs) {
      context
          .console()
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
      context
          .console()
          .warn("no kernel is installed; `python3 -m pip install ipykernel` adds Python's");
    }
    return ExitCodes.OK;
  }
}
