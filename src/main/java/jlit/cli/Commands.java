package jlit.cli;

import java.util.List;
import jlit.interpreter.Request;

/** The commands by name. Only the one that is asked for gets loaded. */
final class Commands {
  static final List<String> NAMES =
      List.of(
          "eval-sections",
          "update",
          "check",
          "clear",
          "watch",
          "eval-code",
          "interrupt",
          "start",
          "stop",
          "restart",
          "status",
          "repl",
          "runs",
          "vars",
          "inspect",
          "complete",
          "reload",
          "reset",
          "ps",
          "doctor",
          "kernels",
          "tangle",
          "parse",
          "parse-print",
          "print-grammar",
          "print-regexp",
          "print-auxdir");

  private Commands() {}

  static Command named(String name) {
    return switch (name) {
      case "eval-sections" -> new EvalSections();
      case "update" -> new InPlace(InPlace.Mode.UPDATE);
      case "check" -> new InPlace(InPlace.Mode.CHECK);
      case "clear" -> new InPlace(InPlace.Mode.CLEAR);
      case "watch" -> new Watch();
      case "eval-code" -> new EvalCode();
      case "interrupt" -> new Interrupt();
      case "start" -> new Start();
      case "stop" -> new Stop();
      case "restart" -> new Restart();
      case "status" -> new Status();
      case "repl" -> new Repl();
      case "complete" -> new Query(Request.Kind.COMPLETE);
      case "vars" -> new Query(Request.Kind.VARS);
      case "inspect" -> new Query(Request.Kind.INSPECT);
      case "reload" -> new Query(Request.Kind.RELOAD);
      case "reset" -> new Query(Request.Kind.RESET);
      case "runs" -> new Runs();
      case "ps" -> new Ps();
      case "doctor" -> new Doctor();
      case "kernels" -> new Kernels();
      case "tangle" -> new Tangle();
      case "parse" -> new Parse();
      case "parse-print" -> new ParsePrint();
      case "print-grammar" -> new PrintGrammar();
      case "print-regexp" -> new PrintRegexp();
      case "print-auxdir" -> new PrintAuxdir();
      default ->
          throw new UsageError(
              "unknown command \"" + name + "\"; `jlit --help` lists the commands");
    };
  }

  /** Whether a command prints a whole document whatever goes wrong. */
  static boolean owesDocument(String name) {
    return name.equals("eval-sections") || name.equals("interrupt") || name.equals("parse-print");
  }

  /** The same for a line that cannot be parsed. A mistyped command may be one of those. */
  static boolean mayOweDocument(List<String> arguments) {
    boolean otherCommand = false;
    for (String argument : arguments) {
      if (owesDocument(argument)) {
        return true;
      }
      otherCommand |= NAMES.contains(argument);
    }
    return !otherCommand;
  }
}
