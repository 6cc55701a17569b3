package jlit.cli;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A parsed command line.
 *
 * @param options the values of each option that was given, in order; "true" for a flag
 * @param words the command and its operands
 */
record Arguments(Map<Option, List<String>> options, List<String> words) {

  /**
   * picocli takes a fresh JVM longer than all else in a short call, and its classes are too old for
   * the class-data archive. So a line in which every option is spelled out is read here.
   */
  static Arguments parse(List<String> arguments) {
    Arguments plain = parsePlain(arguments);
    return plain != null ? plain : Model.parse(arguments);
  }

  /** Null at the first thing that is in any way unusual. */
  static @Nullable Arguments parsePlain(List<String> arguments) {
    Map<Option, List<String>> options = new EnumMap<>(Option.class);
    List<String> words = new ArrayList<>();
    for (Iterator<String> rest = arguments.iterator(); rest.hasNext(); ) {
      String argument = rest.next();
      if (!argument.startsWith("-")) {
        words.add(argument);
        continue;
      }
      int equals = argument.indexOf('=');
      Option option = Option.named(equals < 0 ? argument : argument.substring(0, equals));
      if (option == null
          || (option.label().isEmpty() ? equals >= 0 : equals < 0 && !rest.hasNext())) {
        return null;
      }
      if (option.label().isEmpty()) {
        options.put(option, List.of("true"));
        continue;
      }
      String value = equals < 0 ? rest.next() : argument.substring(equals + 1);
      if (value.startsWith("-") && !value.equals("-")) {
        return null;
      }
      options.putIfAbsent(option, new ArrayList<>());
      requireNonNull(options.get(option)).add(value);
    }
    return new Arguments(options, words);
  }

  boolean has(Option option) {
    return options.containsKey(option);
  }

  /** The last value of an option. */
  @Nullable String get(Option option) {
    List<String> values = options.get(option);
    return values == null || values.isEmpty() ? null : values.get(values.size() - 1);
  }

  List<String> operands() {
    return words.isEmpty() ? words : words.subList(1, words.size());
  }
}
