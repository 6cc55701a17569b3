package jlit.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import jlit.document.Filetype;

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
    Filetype filetype = call.settings().filetype(null);
    List<String> starts = new ArrayList<>();
    List<String> ends = new ArrayList<>();
    // Brackets quote a character in both dialects.
    if (filetype != Filetype.LATEX) {
      starts.add(
          "(```+|[~][~][~]+) *[{]?[.]?l?" + marker + "([ ,}]|$)|[<]!-- *l?" + marker + " *--[>]");
      ends.add("(```+|[~][~][~]+) *$|[<]!-- *l?noresult *--[>]");
    }
    if (filetype != Filetype.MARKDOWN) {
      starts.add("\\\\begin[{]l?" + marker + "[}]|[%] *l?" + marker + " *$");
      ends.add("\\\\end[{][a-zA-Z0-9]*result[}]|[%] *l?noresult *$");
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
