package jlit.document.markdown;

import java.util.List;
import jlit.document.Code;
import jlit.document.Directives;
import jlit.document.Enclosure;
import jlit.document.Lines;
import jlit.document.Markers;
import jlit.document.Outline;
import jlit.document.Refusal;
import jlit.document.Result;
import jlit.document.SectionOptions;
import jlit.document.Span;
import jlit.document.Texts;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SourceSpan;

/** Turns the blocks of a parsed page into code and results. */
final class BlockReader {
  private final Lines lines;
  private final Markers markers;
  private final Directives directives;
  private final boolean hasValues;
  private final Outline outline = new Outline();

  BlockReader(Lines lines, Markers markers) {
    this.lines = lines;
    this.markers = markers;
    this.directives = new Directives(lines, outline);
    this.hasValues = lines.text().contains("linline");
  }

  Outline read(Node root) {
    readChildren(root);
    directives.finish();
    return outline;
  }

  private void readChildren(Node parent) {
    for (Node node = parent.getFirstChild(); node != null; node = node.getNext()) {
      if (node instanceof FencedCodeBlock fence) {
        readFence(fence);
      } else if (node instanceof Region region) {
        readRegion(region);
      } else if (node instanceof IndentedCodeBlock block) {
        warnOfResult(block);
      } else if (node instanceof Paragraph || node instanceof Heading) {
        readValues(node.getSourceSpans());
      } else {
        readChildren(node);
      }
    }
  }

  private void readValues(List<SourceSpan> spans) {
    if (hasValues && !spans.isEmpty()) {
      int first = spans.get(0).getLineIndex() + 1;
      int last = spans.get(spans.size() - 1).getLineIndex() + 1;
      MarkdownValue.read(lines, new Span(lines.start(first), lines.end(last)), outline);
    }
  }

  private void readFence(FencedCodeBlock block) {
    String marker = InfoString.marker(block.getInfo());
    String className = markers.classOfAnyCase(marker);
    if (className == null && !InfoString.isResult(marker)) {
      return;
    }
    List<SourceSpan> spans = block.getSourceSpans();
    int line = spans.get(0).getLineIndex() + 1;
    int lastLine = spans.get(spans.size() - 1).getLineIndex() + 1;
    SectionOptions options =
        directives.take(line).withKnown(InfoString.options(block.getInfo()), line);
    if (block.getClosingFenceLength() == null) {
      throw new Refusal(
          line, "this " + (className == null ? "result" : "section") + " has no closing fence");
    } else if (className != null) {
      outline.add(
          new Code(className, Texts.dedent(block.getLiteral()), line, line + 1, lastLine, options));
      return;
    }
    char symbol = block.getFenceCharacter().charAt(0);
    Fence fence = new Fence(symbol, fenceSpan(symbol, line), fenceSpan(symbol, lastLine));
    fence.checkEndIsItsOwn(line, block.getLiteral());
    addResult(line, lastLine, fence.opening().start(), block.getLiteral(), fence, options);
  }

  private Span fenceSpan(char symbol, int line) {
    int start = lines.text().indexOf(symbol, lines.start(line));
    return new Span(start, start + Texts.runOf(symbol, lines.text(), start));
  }

  private void readRegion(Region region) {
    int line = region.line;
    if (Directives.isDirective(region.word)) {
      directives.add(line, region.word);
      return;
    } else if (region.lastLine == 0) {
      String closer =
          region.word.startsWith("l") && !markers.all().contains(region.word)
              ? "lno" + region.word.substring(1)
              : "no" + region.word;
      throw new Refusal(line, "<!--" + region.word + "--> has no <!--" + closer + "-->");
    }
    String content = region.content.toString();
    String className = markers.classOf(region.word);
    if (className != null) {
      outline.add(
          new Code(
              className,
              Texts.dedent(content),
              line,
              line + 1,
              region.lastLine,
              directives.take(line)));
    } else if (Markers.is("result", region.word)) {
      Region.Raw.RESULT.checkEndIsItsOwn(line, content);
      addResult(
          line,
          region.lastLine,
          lines.text().indexOf('<', lines.start(line)),
          content,
          Region.Raw.RESULT,
          directives.take(line));
    }
  }

  private void addResult(
      int line,
      int lastLine,
      int marker,
      String content,
      Enclosure enclosure,
      SectionOptions options) {
    Span body = new Span(lines.start(line + 1), lines.start(lastLine));
    String prefix = continuation(lines.text().substring(lines.start(line), marker));
    outline.add(
        new Result(
            line,
            lastLine,
            body,
            content,
            prefix,
            lines.lineEnd(line),
            enclosure,
            options.match()));
  }

  /** What keeps further lines in the containers that a first line's prefix opens. */
  static String continuation(String opening) {
    StringBuilder prefix = new StringBuilder();
    for (int i = 0; i < opening.length(); i++) {
      char c = opening.charAt(i);
      prefix.append(c == '>' || c == '\t' ? c : ' ');
      // A quote swallows one space, which must not be the output's own.
      if (c == '>' && Texts.skipBlanks(opening, i + 1) == i + 1) {
        prefix.append(' ');
      }
    }
    return prefix.toString();
  }

  private void warnOfResult(IndentedCodeBlock block) {
    int line = block.getSourceSpans().get(0).getLineIndex() + 1;
    for (String text : Texts.split(block.getLiteral())) {
      String fence = text.strip();
      if (fence.startsWith("```") || fence.startsWith("~~~")) {
        String info = fence.substring(Texts.runOf(fence.charAt(0), fence, 0)).strip();
        if (InfoString.isResult(InfoString.marker(info))) {
          outline.warn(line, "this result is inside an indented code block, so it is not filled");
          return;
        }
      }
      line++;
    }
  }
}
