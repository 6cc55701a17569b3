package jlit.cli;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;

/**
 * A parsed command line.
 *
 * @param options the values of each option that was given, in order; "true" for a flag
 * @param words the command and its operands
 */
record Arguments(Map<Option, List<String>> options, List<String> words) {

  /** One flat model serves all commands, since options may stand on either side of them. */
  static Arguments parse(List<String> arguments) {
    CommandSpec spec = CommandSpec.create();
    for (Option option : Option.values()) {
      spec.addOption(
          Model.option(option)
              .type(option.label().isEmpty() ? boolean[].class : String[].class)
              .build());
    }
    spec.addPositional(PositionalParamSpec.builder().type(String[].class).build());
    spec.parser().expandAtFiles(false).abbreviatedOptionsAllowed(true).trimQuotes(false);
    try {
      ParseResult result = new CommandLine(spec).parseArgs(arguments.toArray(new String[0]));
      Map<Option, List<String>> options = new EnumMap<>(Option.class);
      for (Option option : Option.values()) {
        OptionSpec matched = result.matchedOption(option.title());
        if (matched != null) {
          options.put(option, matched.stringValues());
        }
      }
      return new Arguments(options, spec.positionalParameters().get(0).stringValues());
    } catch (ParameterException e) {
      throw new UsageError(explain(e));
    }
  }

  private static String explain(ParameterException error) {
    String message = String.valueOf(error.getMessage()).replaceFirst("^Error: ", "");
    List<String> near =
        error instanceof CommandLine.UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    return Character.toLowerCase(message.charAt(0))
        + message.substring(1)
        + (near.isEmpty() ? "" : "; did you mean " + near.get(0) + "?");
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
