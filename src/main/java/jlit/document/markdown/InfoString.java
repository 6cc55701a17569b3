package jlit.document.markdown;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import jlit.document.Markers;

/** The text after an opening fence. */
final class InfoString {
  private InfoString() {}

  /** The M of {@code M …}, {@code {M …}} or {@code {.M …}}; empty when there is none. */
  static String marker(String info) {
    if (!info.startsWith("{")) {
      int end = 0;
      while (end < info.length() && !Character.isWhitespace(info.charAt(end))) {
        end++;
      }
      return info.substring(0, end);
    }
    for (String word : words(info)) {
      if (!word.startsWith("#") && !word.contains("=")) {
        return word.startsWith(".") ? word.substring(1) : word;
      }
    }
    return "";
  }

  /** The words that may be options. */
  static List<String> options(String info) {
    List<String> words = words(info);
    return words.size() < 2
        ? List.of()
        : words.stream()
            .skip(1)
            .map(word -> word.startsWith(".") ? word.substring(1) : word)
            .toList();
  }

  static boolean isResult(String marker) {
    return Markers.is("result", marker.toLowerCase(Locale.ROOT));
  }

  /** The words, parted by white space, commas and braces outside quotes. */
  static List<String> words(String info) {
    List<String> words = new ArrayList<>();
    int start = 0;
    char quote = 0;
    for (int i = 0; i <= info.length(); i++) {
      char c = i < info.length() ? info.charAt(i) : ' ';
      if (c == '"' || c == '\'') {
        quote = quote == 0 ? c : quote == c ? 0 : quote;
      } else if (quote == 0 && " \t,{}".indexOf(c) >= 0) {
        if (i > start) {
          words.add(info.substring(start, i));
        }
        start = i + 1;
      }
    }
    return words;
  }
}
