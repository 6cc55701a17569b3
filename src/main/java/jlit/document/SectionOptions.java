package jlit.document;

import java.util.List;

/**
 * What a document says about one section or result.
 *
 * @param timeoutMillis 0 for none
 * @param session empty for the call's own
 * @param match for a result: it is a pattern, which stays while the output fits it
 */
public record SectionOptions(
    boolean skip,
    boolean raises,
    boolean isVolatile,
    long timeoutMillis,
    String session,
    boolean match) {
  public static final SectionOptions NONE = new SectionOptions(false, false, false, 0, "", false);

  /** Adds the options among some words. With {@code strict}, any other word is refused. */
  public SectionOptions with(List<String> words, boolean strict, int line) {
    SectionOptions options = this;
    for (String word : words) {
      String value = word.substring(word.indexOf('=') + 1).replace("\"", "").replace("'", "");
      String name = word.contains("=") ? word.substring(0, word.indexOf('=') + 1) : word;
      if (strict
          && !List.of("skip", "raises", "volatile", "timeout=", "session=", "match")
              .contains(name)) {
        throw new Refusal(
            line,
            "unknown option \""
                + word
                + "\"; use skip, raises, volatile, timeout=SECONDS, session=NAME or match");
      } else if (name.equals("session=") && !isSessionName(value)) {
        throw new Refusal(
            line, "\"" + value + "\" is no session name; use letters, digits, - and _");
      }
      options =
          new SectionOptions(
              options.skip || name.equals("skip"),
              options.raises || name.equals("raises"),
              options.isVolatile || name.equals("volatile"),
              name.equals("timeout=") ? millis(value, line) : options.timeoutMillis,
              name.equals("session=") ? value : options.session,
              options.match || name.equals("match"));
    }
    return options;
  }

  public static boolean isSessionName(String name) {
    return name.matches("[\\p{L}\\p{N}_.-]{1,64}");
  }

  private static long millis(String seconds, int line) {
    if (!seconds.matches("\\d{0,9}\\.?\\d{1,9}") || Double.parseDouble(seconds) == 0) {
      throw new Refusal(line, "timeout takes a number of seconds above 0, not \"" + seconds + "\"");
    }
    return (long) Math.ceil(Double.parseDouble(seconds) * 1000);
  }
}
