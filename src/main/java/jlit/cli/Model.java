package jlit.cli;

import static java.util.Objects.requireNonNull;

import java.io.File;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The command line as picocli's model: for parsing, help, the man page and completion. */
final class Model {
  private Model() {}

  static String version() {
    return Objects.requireNonNullElse(Model.class.getPackage().getImplementationVersion(), "0");
  }

  static OptionSpec.Builder option(Option option) {
    boolean flag = option.label().isEmpty();
    return OptionSpec.builder(option.names())
        .arity(flag ? "0" : "1")
        .type(flag ? boolean.class : String.class)
        .paramLabel(option.label())
        .description(option.help().replace("%", "%%"));
  }

  /** One flat model parses for all commands, since options may stand on either side of them. */
  static Arguments parse(List<String> arguments) {
    CommandSpec spec = CommandSpec.create();
    for (Option option : Option.values()) {
      spec.addOption(
          option(option).type(option.label().isEmpty() ? boolean[].class : String[].class).build());
    }
    spec.addPositional(PositionalParamSpec.builder().type(String[].class).build());
    spec.parser().expandAtFiles(false).trimQuotes(false).allowOptionsAsOptionParameters(true);
    try {
      CommandLine.ParseResult result = new CommandLine(spec).parseArgs(spelledOut(arguments));
      Map<Option, List<String>> options = new EnumMap<>(Option.class);
      for (Option option : Option.values()) {
        OptionSpec matched = result.matchedOption(option.title());
        if (matched != null) {
          options.put(
              option,
              option.label().isEmpty() ? List.of("true") : List.copyOf(matched.stringValues()));
        }
      }
      return new Arguments(options, List.copyOf(spec.positionalParameters().get(0).stringValues()));
    } catch (CommandLine.ParameterException e) {
      throw new UsageError(explain(e));
    }
  }

  /** litrepl takes any unique start of a long option. picocli's own way fails on an empty word. */
  private static String[] spelledOut(List<String> arguments) {
    String[] words = arguments.toArray(new String[0]);
    for (int i = 0; i < words.length && !words[i].equals("--"); i++) {
      String start = words[i].split("=", 2)[0];
      List<Option> fitting =
          Stream.of(Option.values())
              .filter(option -> Stream.of(option.names()).anyMatch(name -> name.startsWith(start)))
              .toList();
      if (start.startsWith("--") && fitting.size() == 1) {
        words[i] = fitting.get(0).title() + words[i].substring(start.length());
      }
    }
    return words;
  }

  private static String explain(CommandLine.ParameterException error) {
    String message = String.valueOf(error.getMessage()).replaceFirst("^Error: ", "");
    List<String> near =
        error instanceof CommandLine.UnmatchedArgumentException unmatched
            ? unmatched.getSuggestions()
            : List.of();
    return Character.toLowerCase(message.charAt(0))
        + message.substring(1)
        + (near.isEmpty() ? "" : "; did you mean " + near.get(0) + "?");
  }

  /** With {@code everywhere}, each command lists the global options too. */
  static CommandLine tree(boolean everywhere) {
    CommandSpec root = CommandSpec.create().name("jlit").version(version());
    root.usageMessage()
        .customSynopsis("jlit [OPTIONS] [COMMAND]")
        .description(
            "Runs the code sections of a Markdown or LaTeX document and rewrites their results. Options go before or after the command. With no command and a piped input, the command is eval-sections.")
        .sortOptions(false)
        .width(100)
        .longOptionsMaxWidth(30)
        .footer("", "Exit codes: 0 done, 1 the command failed, 2 bad usage or refused input.");
    for (Option option : Option.values()) {
      if (option.isGlobal()) {
        root.addOption(option(option).build());
      }
    }
    for (String name : Commands.NAMES) {
      root.addSubcommand(name, command(name, everywhere));
    }
    return new CommandLine(root);
  }

  private static CommandSpec command(String name, boolean withGlobals) {
    Command.Usage usage = Commands.named(name).usage();
    CommandSpec spec = CommandSpec.create().name(name);
    spec.usageMessage()
        .customSynopsis(("jlit [OPTIONS] " + name + " " + usage.operands()).strip())
        .description(usage.summary())
        .sortOptions(false)
        .width(100)
        .footer("", "`jlit --help` lists the options that all commands take.");
    if (!usage.operands().isEmpty()) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .paramLabel(usage.operands().replace("[", "").replace("]", ""))
              .hideParamSyntax(true)
              .description(usage.operandHelp())
              .type(usage.operands().contains("FILE") ? File.class : String.class)
              .completionCandidates(usage.operands().contains("CLASS") ? Classes.BUILT_IN : null)
              .build());
    }
    for (Option option : Option.values()) {
      if (option.isGlobal() ? withGlobals : option.fits(name)) {
        spec.addOption(option(option).build());
      }
    }
    return spec;
  }

  static String help(@Nullable String command) {
    CommandLine tree = tree(false);
    return (command == null ? tree : requireNonNull(tree.getSubcommands().get(command)))
        .getUsageMessage(CommandLine.Help.Ansi.OFF);
  }
}
