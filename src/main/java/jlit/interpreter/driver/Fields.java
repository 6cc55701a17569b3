package jlit.interpreter.driver;

import java.util.ArrayList;
import java.util.List;

/** The fields of requests and frames: parted by tabs, with four characters percent-encoded. */
final class Fields {
  private Fields() {}

  static String escape(String text) {
    return text.replace("%", "%25").replace("\n", "%0A").replace("\t", "%09").replace("\3", "%03");
  }

  static List<String> split(String frame) {
    List<String> fields = new ArrayList<>();
    for (String field : frame.split("\t", -1)) {
      fields.add(
          field.indexOf('%') < 0
              ? field
              : field
                  .replace("%0A", "\n")
                  .replace("%09", "\t")
                  .replace("%03", "\3")
                  .replace("%25", "%"));
    }
    return fields;
  }
}
