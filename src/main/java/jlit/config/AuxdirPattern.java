package jlit.config;

import java.io.File;
import java.util.Objects;
import jlit.host.RuntimeDirectory;
import jlit.session.SessionId;

/** Expands the fields, such as %CH, in the value of an auxdir option. */
record AuxdirPattern(Config config, String className, String spec) {
  String expand(String pattern) {
    StringBuilder path = new StringBuilder();
    for (int at = 0; at < pattern.length(); ) {
      if (pattern.charAt(at) != '%' || pattern.startsWith("%%", at)) {
        path.append(pattern.charAt(at));
        at += pattern.charAt(at) == '%' ? 2 : 1;
      } else {
        path.append(field(pattern.substring(at, Math.min(pattern.length(), at + 3))));
        at += 3;
      }
    }
    return path.toString();
  }

  private String field(String field) {
    File file =
        new File(Objects.requireNonNullElse(Config.pipedDocumentName(config.environment()), ""));
    int dot = file.getName().lastIndexOf('.');
    return switch (field) {
      case "%TD" -> RuntimeDirectory.temporaryDirectory(config.environment()).toString();
      case "%UI" -> Long.toString(RuntimeDirectory.uid());
      case "%CH" -> SessionId.hash(config.directory().toString());
      case "%IH" -> SessionId.hash(spec);
      case "%FN" -> dot > 0 ? file.getName().substring(0, dot) : file.getName();
      case "%FE" -> dot > 0 ? file.getName().substring(dot + 1) : "";
      case "%FD" -> Objects.requireNonNullElse(file.getParent(), ".");
      default ->
          throw new UsageError(
              "the "
                  + className
                  + " auxdir has the unknown pattern "
                  + field
                  + "; write %% for a percent sign");
    };
  }
}
