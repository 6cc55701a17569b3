package jlit.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import jlit.document.Texts;
import jlit.host.Caller;
import jlit.host.Invocation;
import jlit.host.Signals;
import org.jspecify.annotations.Nullable;

/** Turns what is typed at a prompt into calls of eval-code and complete. */
record ReplSession(Call call, String className) {
  int run(String code) {
    return invoke(
        new Relay(call.invocation().caller(), code, null),
        "eval-code",
        "--stream",
        "--echo=all",
        className);
  }

  List<String> complete(String text) {
    ByteArrayOutputStream words = new ByteArrayOutputStream();
    invoke(new Relay(call.invocation().caller(), "", words), "complete", "--", text, className);
    return Texts.split(words.toString(UTF_8));
  }

  private int invoke(Caller caller, String... command) {
    List<String> arguments = new ArrayList<>(call.settings().givenOptions());
    arguments.addAll(List.of(command));
    Invocation invocation =
        new Invocation(
            arguments, call.invocation().environment(), call.invocation().directory(), caller);
    return call.policy().foreground()
        ? Cli.runOn(call.sessions(), invocation, call.installation())
        : Cli.run(invocation, call.installation());
  }

  /** The real caller with another input; with {@code captured}, it also prints nothing. */
  private static final class Relay implements Caller {
    private final Caller real;
    private final String input;
    private final @Nullable OutputStream captured;

    Relay(Caller real, String input, @Nullable OutputStream captured) {
      this.real = real;
      this.input = input;
      this.captured = captured;
    }

    @Override
    public byte[] readInput() {
      return input.getBytes(UTF_8);
    }

    @Override
    public byte[] readDocument() {
      return readInput();
    }

    @Override
    public void out(byte[] bytes, int offset, int length) throws IOException {
      if (captured == null) {
        real.out(bytes, offset, length);
      } else {
        captured.write(bytes, offset, length);
      }
    }

    @Override
    public void err(String text) {
      real.err(captured == null ? text : "");
    }

    @Override
    public boolean isTerminal(int descriptor) {
      return false;
    }

    @Override
    public Signals signals() {
      return real.signals();
    }
  }
}
