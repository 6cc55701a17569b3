package jlit.lsp;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import jlit.testing.Seeded;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.lifecycle.AddLifecycleHook;
import net.jqwik.api.lifecycle.PropagationMode;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;

@AddLifecycleHook(value = Seeded.class, propagateTo = PropagationMode.ALL_DESCENDANTS)
class BufferProperties {
  @Provide
  Arbitrary<String> texts() {
    return Arbitraries.of("a", "😀", "\n", "\r\n", "é b")
        .list()
        .ofMaxSize(12)
        .map(parts -> String.join("", parts));
  }

  static Position end(String text) {
    String[] lines = text.split("\r?\n", -1);
    return new Position(lines.length - 1, lines[lines.length - 1].length());
  }

  @Property
  void aChangeGivesTheEditorsTextAndMovesTheLinesBelowIt(
      @ForAll("texts") String before,
      @ForAll("texts") String old,
      @ForAll("texts") String fresh,
      @ForAll("texts") String after) {
    Buffer buffer =
        new Buffer(
            new TextDocumentItem("file:///a.md", "markdown", 1, before + old + after + "\nlast"));
    Range range = new Range(end(before), end(before + old));
    assertThat(Positions.at(buffer.lines(), before.length())).isEqualTo(range.getStart());
    buffer.change(
        new DidChangeTextDocumentParams(
            new VersionedTextDocumentIdentifier("file:///a.md", 2),
            List.of(new TextDocumentContentChangeEvent(range, fresh))));
    assertThat(buffer.lines().text()).isEqualTo(before + fresh + after + "\nlast");
    assertThat(buffer.since(0).applyAsInt(end(before + old + after).getLine() + 1))
        .isEqualTo(end(before + fresh + after).getLine() + 1);
  }
}
