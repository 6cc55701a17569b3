package jlit.cli.repl;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jlit.interpreter.Languages;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The long inputs would take hours in quadratic time. The limit only keeps that from hanging. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EntriesTest {
  static final int MANY = 500_000;

  static void splitsInto(String className, String... entries) {
    assertThat(entries(className).split(String.join("", entries))).containsExactly(entries);
  }

  /** Compares without printing megabytes on failure. */
  static void staysWhole(String className, String entry) {
    List<String> entries = entries(className).split("before\n" + entry + "after\n");
    assertThat(entries.stream().map(String::length)).containsExactly(7, entry.length(), 6);
  }

  @Test
  void pythonStatements() {
    splitsInto(
        "python",
        "x = ')'  # (\n",
        "@wrap(\n1)\n# why\n\ndef f():\n    y = 1\n\n    return y\n",
        "try:  # first\n    f()\nexcept E:\n    pass\nfinally:\n    pass\n",
        "elsewhere = '''a:\n\\'''(\n'''\n",
        "s = 'a(\\\nb'\n",
        "d = {1:\n2}\n",
        "y = 1 + \\\n2\n",
        "unfinished(\n");
  }

  @Test
  void bracketsAndProse() {
    splitsInto("js", "if (a) { // it's open\n  b('}')\n}\n", "label:\n", "  c\n");
    splitsInto("ai", "Why (\n", "one \\\ntwo\n", "'''\n", "three\n");
  }

  @Test
  void shellCommands() {
    splitsInto(
        "sh",
        "echo one\n",
        "for i in 1 2\ndo echo $i\ndone\n",
        "cat <<A <<-'B'\nfi\n\nA\n\t$(\n\tB\n",
        "# it's a comment\n",
        "case $1 in\n  a) echo \"é\n\";;\nesac\n",
        "fi\n",
        "a |\nb\n",
        "x=$(\necho a\necho b\n)\n",
        "echo \\\nc\n",
        "if true; then\n  )\n",
        "echo 'unfinished\nto the\nend\n");
  }

  @Test
  void enterRunsOnlyWhatIsComplete() {
    assertThat(List.of("", "1", "if x:\n  y\n", "'(' # [", "{1:\n2}"))
        .allMatch(entries("python")::complete);
    assertThat(List.of("(", "if x:", "if x:\n  y", "'''\n", "@a", "%%time", "1 \\"))
        .noneMatch(entries("python")::complete);
    assertThat(List.of("", "a\nb", "fi", "cat <<E\nE")).allMatch(entries("sh")::complete);
    assertThat(List.of("a\nif b", "a |", "'", "cat <<E\na", "a \\"))
        .noneMatch(entries("sh")::complete);
  }

  @Test
  void longPythonEntries() {
    staysWhole("python", "x = [\n" + "  'a',  # b\n".repeat(MANY) + "]\n");
    staysWhole("python", "x = '''\n" + "a\n".repeat(MANY) + "'''\n");
    staysWhole("python", "def f():\n" + "  a\n".repeat(MANY) + "\n".repeat(MANY));
    staysWhole("python", "'" + "\\'".repeat(4 * MANY) + "\n");
  }

  @Test
  void longEntriesInBrackets() {
    staysWhole("js", "x = {\n" + "  a: 1,\n".repeat(MANY) + "}\n");
  }

  @Test
  void manyEntries() {
    assertThat(entries("python").split("a\n\n".repeat(MANY)).size()).isEqualTo(MANY);
  }

  @Test
  void longShellEntries() {
    staysWhole("sh", "cat <<E\n" + "a\n".repeat(MANY) + "E\n");
    staysWhole("sh", "f() {\n" + "  echo a\n".repeat(MANY / 20) + "}\n");
  }

  @Test
  void aShellEntryMayBeLargerThanAnArgument() {
    // Linux allows an argument 128 KiB, and macOS allows all of them 1 MiB.
    String start = "cat <<E\n" + "a".repeat(1 << 20);
    assertThat(entries("sh").complete(start)).isFalse();
    assertThat(entries("sh").complete(start + "\nE")).isTrue();
  }

  static Entries entries(String className) {
    return new Entries(Languages.of(className).prompt(className).syntax());
  }
}
