package jlit.cli;

import java.io.IOException;
import jlit.document.Filetype;

/** The forms that jlit recognises, with the markers of this call. */
final class PrintGrammar implements Command {
  private static final String MARKDOWN =
      """
      markdown
        code          a fence marked M, {M ...} or {.M ...}
        comment code  <!--M--> ... <!--noM-->
        result        a fence marked result
        raw result    <!--result--> ... <!--noresult-->
        ignored       <!--ignore--> ... <!--noignore-->
        inline        <!--linline expression-->value<!--lnoinline-->
        options       after the marker, or above as <!-- jlit: ... -->
      """;
  private static final String LATEX =
      """
      latex
        code          \\begin{M} ... \\end{M}
        comment code  %M ... %noM
        result        \\begin{Xresult} ... \\end{Xresult}
        raw result    %result ... %noresult
        ignored       %lignore ... %lnoignore, %ignore% ... %noignore%
        inline        \\linline{expression}{value}, \\lXinline{expression}{value}
        options       above, as % jlit: ...
      """;

  @Override
  public Usage usage() {
    return new Usage(
        Place.ANYWHERE, "Print the forms of sections and results that are recognised.", "", "");
  }

  @Override
  public int run(Call call) throws IOException {
    Filetype filetype = call.settings().filetype(null);
    call.console()
        .print(
            (filetype == Filetype.LATEX ? "" : MARKDOWN)
                + (filetype == Filetype.MARKDOWN ? "" : LATEX)
                + ("M is one of " + String.join(", ", call.classes().markers().all()))
                + "; X is any letters or digits, or none; a marker may have a leading l.\n");
    return 0;
  }
}
