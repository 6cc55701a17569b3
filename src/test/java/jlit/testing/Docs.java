package jlit.testing;

import java.util.List;
import java.util.regex.Pattern;

/** Builds small Markdown documents. */
public final class Docs {
  private Docs() {}

  public static String section(String info, String code, String result) {
    return "```" + info + "\n" + code + "\n```\n```result\n" + result + "```\n";
  }

  public static String python(String code) {
    return section("python", code, "");
  }

  public static String sh(String code) {
    return section("sh", code, "");
  }

  /** The contents of the fenced results. */
  public static List<String> results(String document) {
    return Pattern.compile("(?ms)^```result[^\\n]*\\n(.*?)^```$")
        .matcher(document)
        .results()
        .map(found -> found.group(1))
        .toList();
  }

  /** Python that says it has begun by making NAME.began, and ends when NAME exists. */
  public static String gate(String name) {
    return "import os, time\nopen('%s.began', 'a').write('x')\nwhile not os.path.exists('%s'): time.sleep(0.01)"
        .formatted(name, name);
  }
}
