package jlit.document.markdown;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import jlit.document.Code;
import jlit.document.Format;
import jlit.document.Lines;
import jlit.document.Markers;
import jlit.document.Outline;
import jlit.document.Texts;
import org.commonmark.node.Block;
import org.commonmark.node.BlockQuote;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.IndentedCodeBlock;
import org.commonmark.node.ListBlock;
import org.commonmark.node.Node;
import org.commonmark.node.ThematicBreak;
import org.commonmark.parser.IncludeSourceSpans;
import org.commonmark.parser.Parser;

/** Finds sections in the block structure that commonmark-java reads. */
public final class Markdown implements Format {
  /**
   * In the order that CommonMark tries them. HTML blocks are left out, so that a fence inside an
   * element or a comment is seen.
   */
  private static final Set<Class<? extends Block>> BLOCKS =
      new LinkedHashSet<>(
          List.of(
              BlockQuote.class,
              Heading.class,
              FencedCodeBlock.class,
              ThematicBreak.class,
              ListBlock.class,
              IndentedCodeBlock.class));

  @Override
  public Outline parse(Lines lines, Markers markers) {
    int skipped = FrontMatter.length(lines);
    Node root =
        Parser.builder()
            .enabledBlockTypes(BLOCKS)
            .includeSourceSpans(IncludeSourceSpans.BLOCKS)
            .maxOpenBlockParsers(Integer.MAX_VALUE)
            .customBlockParserFactory(new NestingLimit())
            .customBlockParserFactory(new RegionParser.Factory(markers))
            .customBlockParserFactory(new AdmonitionParser.Factory())
            .inlineParserFactory(context -> (text, node) -> {})
            .build()
            .parse("\n".repeat(skipped) + lines.text().substring(lines.start(skipped + 1)));
    return new BlockReader(lines, markers).read(root);
  }

  @Override
  public String newResult(Lines lines, Code code, String output) {
    String opening = lines.get(code.line());
    int marker = 0;
    while ("`~<".indexOf(opening.charAt(marker)) < 0) {
      marker++;
    }
    String fence = "`".repeat(Math.max(3, Fence.longestIn(output, '`') + 1));
    return Texts.indent(
        fence + "result\n" + output + fence + "\n",
        BlockReader.continuation(opening.substring(0, marker)),
        lines.lineEnd(code.line()));
  }

  /** Whether a line opens a fence or an HTML comment, which LaTeX does not have. */
  public static boolean isSign(String line) {
    int at = 0;
    while (at < line.length() && " \t>-+*.)0123456789".indexOf(line.charAt(at)) >= 0) {
      at++;
    }
    // LaTeX opens nested quotations with three backticks, and closes them with apostrophes.
    return (line.startsWith("```", at) && !line.contains("''"))
        || (line.startsWith("~~~", at) && !line.contains("\\"))
        || line.startsWith("<!--", at)
        || line.contains("<!--linline");
  }
}
