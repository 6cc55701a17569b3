package jlit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.jsoup.Jsoup;
import org.jsoup.nodes.Element;

/** The real pdflatex and GitHub's Markdown renderer. */
public final class Renderers {
  private Renderers() {}

  /** Compiles a file in its directory, in which nothing may stick out, and returns its text. */
  public static String pdfText(Path file) throws IOException {
    String name = file.getFileName().toString();
    assertThat(run(file, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", name))
        .doesNotContain("Overfull \\hbox");
    return run(file, "pdftotext", "-layout", name.replace(".tex", ".pdf"), "-");
  }

  /** The widths of the images in a compiled file, in inches. */
  public static List<Double> imageWidths(Path file) throws IOException {
    return run(file, "pdfimages", "-list", file.toString().replace(".tex", ".pdf"))
        .lines()
        .map(line -> line.strip().split(" +", -1))
        .filter(fields -> fields.length > 12 && fields[2].equals("image"))
        .map(fields -> Double.parseDouble(fields[3]) / Double.parseDouble(fields[12]))
        .toList();
  }

  public static Element gitHub(Path file) throws IOException {
    String options = "cmark-gfm --unsafe -e table -e strikethrough -e autolink -e footnotes ";
    return Jsoup.parse(run(file, (options + file.getFileName()).split(" ", -1))).body();
  }

  private static String run(Path file, String... command) throws IOException {
    Path log = file.resolveSibling("renderer.txt");
    Process process =
        new ProcessBuilder(command)
            .directory(file.resolveSibling("").toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    process.getOutputStream().close();
    int code = process.onExit().join().exitValue();
    String output = new String(Files.readAllBytes(log), UTF_8);
    assertThat(code).as("%s: %s", command[0], output).isZero();
    return output;
  }
}
