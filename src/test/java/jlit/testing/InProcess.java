package jlit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import jlit.cli.Cli;
import jlit.host.Caller;
import jlit.host.Installation;
import jlit.host.Invocation;
import jlit.host.Signals;

/** Runs a command in the test's own JVM, with real interpreters. */
public final class InProcess implements Caller {
  private final byte[] input;
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final StringBuilder err = new StringBuilder();
  private final Signals signals = new Signals();

  private InProcess(byte[] input) {
    this.input = input;
  }

  public static Ran run(
      Path directory, Map<String, String> variables, byte[] input, List<String> arguments) {
    Map<String, String> environment = Jlit.baseEnvironment(directory);
    environment.putAll(variables);
    InProcess caller = new InProcess(input);
    int code =
        Cli.run(
            new Invocation(arguments, environment, directory, caller),
            new Installation("", List.of("false")));
    return new Ran(code, caller.out.toByteArray(), caller.err.toString());
  }

  public static Ran foreground(Path directory, byte[] input, String... arguments) {
    return run(
        directory,
        Map.of(),
        input,
        Stream.concat(Stream.of("--foreground"), Stream.of(arguments)).toList());
  }

  public static Ran foreground(Path directory, String input, String... arguments) {
    return foreground(directory, input.getBytes(UTF_8), arguments);
  }

  @Override
  public byte[] readInput() {
    return input;
  }

  @Override
  public byte[] readDocument() {
    return input;
  }

  @Override
  public void out(byte[] bytes, int offset, int length) {
    out.write(bytes, offset, length);
  }

  @Override
  public synchronized void err(String text) {
    err.append(text);
  }

  @Override
  public boolean isTerminal(int descriptor) {
    return false;
  }

  @Override
  public Signals signals() {
    return signals;
  }
}
