package jlit.interpreter;

import java.util.List;
import java.util.Map;

/** One thing in several forms, by MIME type, as Jupyter has it: binary ones in base64. */
public record Display(Map<String, String> forms) {
  /** The types that jlit can show. */
  public static final List<String> TYPES =
      List.of(
          "text/plain",
          "text/markdown",
          "text/latex",
          "text/html",
          "image/png",
          "image/jpeg",
          "image/svg+xml",
          "application/pdf");

  public String plain() {
    String text = Output.settled(forms.getOrDefault("text/plain", ""));
    return text.isEmpty() ? "<" + String.join(", ", forms.keySet()) + ">\n" : text;
  }

  int size() {
    return forms.values().stream().mapToInt(String::length).sum();
  }
}
