package jlit.document;

import java.util.ArrayList;
import java.util.List;

/** Collects what a parser finds, in document order, into sections. */
public final class Outline {
  private final List<Section> sections = new ArrayList<>();
  private final List<InlineValue> valuesAbove = new ArrayList<>();
  private final List<Notice> warnings = new ArrayList<>();
  private int resultCount;
  private int valueCount;

  public void add(Code code) {
    count(sections.size(), code.line(), "sections");
    List<InlineValue> values = new ArrayList<>(valuesAbove);
    valuesAbove.clear();
    sections.add(new Section(sections.size() + 1, code, new ArrayList<>(1), values));
  }

  /** A result with no section above it has nothing to show and is left alone. */
  public void add(Result result) {
    count(resultCount++, result.line(), "results");
    if (!sections.isEmpty()) {
      sections.get(sections.size() - 1).results().add(result);
    }
  }

  public void add(InlineValue value) {
    count(valueCount++, value.line(), "inline values");
    (sections.isEmpty() ? valuesAbove : sections.get(sections.size() - 1).values()).add(value);
  }

  private static void count(int before, int line, String what) {
    if (before == Limits.SECTIONS) {
      throw Limits.exceeded(line, Limits.SECTIONS, what);
    }
  }

  public void warn(int line, String message) {
    warnings.add(new Notice(line, message));
  }

  public List<Section> sections() {
    return sections;
  }

  /** The inline values of a document that has no section. */
  public List<InlineValue> looseValues() {
    return valuesAbove;
  }

  public List<Notice> warnings() {
    return warnings;
  }
}
