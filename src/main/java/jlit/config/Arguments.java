package jlit.config;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A parsed command line or .jlitrc.
 *
 * @param options the values of each option that was given, in order; a flag has "true"
 * @param words the command and its operands
 * @param optionWords the arguments that gave the options, as they were written
 */
public record Arguments(
    Map<Option<?>, List<String>> options, List<String> words, List<String> optionWords) {
  public static Arguments parse(List<String> arguments) {
    OptionParser parser = new OptionParser();
    parser.readCommandLine(arguments);
    return parser.arguments();
  }

  public boolean has(Option<?> option) {
    return options.containsKey(option);
  }

  List<String> values(Option<?> option) {
    return options.getOrDefault(option, List.of());
  }

  public Arguments withCommand(String name) {
    return new Arguments(
        options, Stream.concat(Stream.of(name), words.stream()).toList(), optionWords);
  }

  public List<String> operands() {
    return words.isEmpty() ? words : words.subList(1, words.size());
  }
}
