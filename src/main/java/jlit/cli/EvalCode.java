package jlit.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import jlit.document.Encoding;
import jlit.document.Script;
import jlit.document.Texts;
import jlit.evaluation.Waiter;
import jlit.interpreter.Output;
import jlit.interpreter.Request;
import jlit.session.Run;
import jlit.session.RunRecord;

/** Runs code that is in no document. */
final class EvalCode implements Command {
  @Override
  public Usage usage() {
    return new Usage(
        Place.HOST,
        "Run stdin, -e or --file as one section, and print its output.",
        "[CLASS]",
        "python by default.");
  }

  @Override
  public int run(Call call) throws IOException {
    Settings settings = call.settings();
    settings.exclude(Option.CODE, Option.FILE);
    settings.exclude(Option.STREAM, Option.JSON);
    settings.exclude(Option.BACKGROUND, Option.STREAM);
    settings.exclude(Option.BACKGROUND, Option.FOREGROUND);
    String className = settings.operand("python");
    call.requireEnabled(className);
    String code = Texts.dedent(code(call));
    Request request =
        className.equals("python") && Script.isTranscript(code)
            ? new Request(Request.Kind.ECHO_ALL, Script.fromTranscript(code))
            : new Request(call.policy().kind(), code);
    if (settings.flag(Option.FRESH) && Restart.restart(call, call.id(className)) != 0) {
      throw new IOException("the " + className + " session could not be restarted");
    }
    Waiter waiter = call.waiter();
    if (waiter.signalled()) {
      return ExitCodes.ofSignal(waiter.lastSignal());
    }
    Output output = call.newOutput(className);
    RunPrinter printer = new RunPrinter(call, output, settings.flag(Option.STREAM));
    Run run = call.submit(call.open(className), request, output);
    if (!settings.flag(Option.BACKGROUND)) {
      return printer.await(run, waiter, true);
    }
    run.leavePending();
    call.answer(() -> RunRecord.of(run, null, ""), run.token() + "\n");
    return 0;
  }

  private static String code(Call call) throws IOException {
    Settings settings = call.settings();
    String name = settings.text(Option.FILE);
    if (settings.flag(Option.CODE)) {
      return Texts.withLf(settings.text(Option.CODE, ""));
    } else if (name == null) {
      return decode(call.invocation().caller().readInput(), settings);
    }
    // A file's name and a cell's title may both hold a colon.
    for (int end = name.length(); end > 0; end = name.lastIndexOf(':', end - 1)) {
      Path file = settings.locate(name.substring(0, end));
      if (Files.isRegularFile(file)) {
        String text = decode(Files.readAllBytes(file), settings);
        return end == name.length() ? text : Script.cell(text, name.substring(end + 1));
      }
    }
    throw new UsageError(name + ": no such file");
  }

  private static String decode(byte[] bytes, Settings settings) {
    return Texts.withLf(Encoding.of(bytes, settings.charset()).decode(bytes));
  }
}
