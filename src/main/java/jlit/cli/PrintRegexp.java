package jlit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import jlit.document.Format;

/** Patterns for an editor's own motions. They are close to the parser, but know no nesting. */
final class PrintRegexp implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE,
        "Print a regex for a section's start, and one for a result's end.",
        "[DIALECT]",
        "vim, the default, or lark (Python's syntax).");
  }

  @Override
  public int run(Call call) throws IOException {
    String dialect = call.settings().operand("vim");
    if (!dialect.equals("vim") && !dialect.equals("lark")) {
      throw new UsageError("unknown dialect \"" + dialect + "\"; use vim or lark");
    }
    String marker =
        "(" + String.join("|", call.classes().markers().all()).replaceAll("[+.*]", "[$0]") + ")";

    List<String> starts = new ArrayList<>();
    List<String> ends = new ArrayList<>();
    for (Format format : call.settings().formats()) {
      starts.add(format.sectionStartRegex(marker));
      ends.add(format.resultEndRegex());
    }
    for (List<String> choices : List.of(starts, ends)) {
      String regex = String.join("|", choices);
      call.console()
          .print(
              (dialect.equals("vim")
                      ? regex.replaceAll("(?<!\\[)[()|+?]", "\\\\$0").replace("\\?", "\\=")
                      : regex)
                  + "\n");
    }
    return 0;
  }
}
