package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;
import jlit.document.Texts;
import jlit.host.Caller;
import jlit.host.FedCaller;
import jlit.host.Invocation;

/** Turns what is typed at a prompt into calls of eval-code and complete. */
record ReplSession(Call call, String className) {
  int run(String code) {
    return invoke(
        new FedCaller(call.invocation().caller(), code, null),
        "eval-code",
        "--stream",
        "--echo=all",
        className);
  }

  List<String> complete(String text) {
    ByteArrayOutputStream words = new ByteArrayOutputStream();
    invoke(new FedCaller(call.invocation().caller(), "", words), "complete", "--", text, className);
    return Texts.split(words.toString(UTF_8));
  }

  private int invoke(Caller caller, String... command) {
    List<String> arguments = new ArrayList<>(call.settings().givenOptions());
    arguments.addAll(List.of(command));
    Invocation invocation =
        new Invocation(
            arguments, call.invocation().environment(), call.invocation().directory(), caller);
    return call.policy().foreground()
        ? Cli.runOn(call.engine(), invocation, call.installation())
        : Cli.run(invocation, call.installation());
  }
}
