package jlit.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ArgumentsTest {
  @Test
  void theQuickReadingAgreesWithPicocliWhereverItAnswers() {
    List<String> words =
        new ArrayList<>(
            List.of(
                "eval-sections",
                "1,2",
                "",
                "-",
                "--",
                "-1",
                "a b",
                "\"q\"",
                "@file",
                "${x}",
                "--fore",
                "-Kd1",
                "x=y"));
    for (Option option : Option.values()) {
      for (String name : option.names()) {
        words.addAll(List.of(name, name + "=" + words.get(words.size() % 13)));
      }
    }
    Random random = new Random(1);
    int answered = 0;
    for (int i = 0; i < 2000; i++) {
      List<String> line =
          random
              .ints(1 + i % 4, 0, words.size())
              .map(n -> random.nextBoolean() ? n : n % 13)
              .mapToObj(words::get)
              .toList();
      Arguments quick = Arguments.parsePlain(line);
      if (quick != null) {
        assertThat(quick).as("%s", line).isEqualTo(Model.parse(line));
        answered++;
      }
    }
    assertThat(answered).isGreaterThan(400);
  }

  @Test
  void picocliReadsTheRest() {
    assertThat(Arguments.parse(List.of("--foreg", "-Kd1", "--", "-x")))
        .isEqualTo(
            new Arguments(
                Map.of(
                    Option.FOREGROUND,
                    List.of("true"),
                    Option.KEEP_READOUT,
                    List.of("true"),
                    Option.DEBUG,
                    List.of("1")),
                List.of("-x")));
  }
}
