package jlit.document;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Collects what a parser finds, in document order, into sections. */
public final class Outline {
  private final List<Section> sections = new ArrayList<>();
  private final List<InlineValue> valuesAbove = new ArrayList<>();
  private final List<Notice> warnings = new ArrayList<>();
  private final List<Notice> unreached = new ArrayList<>();
  private final List<Integer> resultsAbove = new ArrayList<>();
  private final Markers markers;
  private @Nullable ForeignCode foreign;
  private boolean foreignHasResult;
  private int resultCount;
  private int valueCount;

  public Outline(Markers markers) {
    this.markers = markers;
  }

  public void add(Code code) {
    foreign = null;
    // A page with no section at all may mean something else by "result".
    for (int line : resultsAbove) {
      addUnreached(line, "this result has no section above it, so it is not filled");
    }
    resultsAbove.clear();
    count(sections.size(), code.line(), "sections");
    List<InlineValue> values = new ArrayList<>(valuesAbove);
    valuesAbove.clear();
    sections.add(new Section(sections.size() + 1, code, new ArrayList<>(1), values));
  }

  /** Notes code that does not run, so that the results below it are not given to a section. */
  public void add(ForeignCode code) {
    foreign = code;
    foreignHasResult = false;
  }

  /**
   * Gives a result to its owner. That is foreign code above it, if that is directly above or the
   * section above has a result already.
   *
   * @param underForeignCode whether only empty lines and comments lie between the two
   */
  public void add(Result result, SectionOptions options, boolean underForeignCode) {
    count(resultCount++, result.line(), "results");
    Section section = sections.isEmpty() ? null : sections.get(sections.size() - 1);
    boolean sectionIsServed = section == null || !section.results().isEmpty();
    if (foreign != null
        && (underForeignCode || foreignHasResult || (sectionIsServed && !foreign.skip()))) {
      foreignHasResult = true;
      if (!foreign.skip() && !options.skip()) {
        addUnreached(result.line(), foreign.explain(markers));
      }
    } else if (section != null) {
      section.results().add(result);
    } else if (!options.skip()) {
      resultsAbove.add(result.line());
    }
  }

  /** Notes a result that can be seen, but not filled. */
  public void addUnreached(int line, String message) {
    warn(line, message);
    unreached.add(new Notice(line, message));
  }

  /** The warnings about results that no evaluation can keep true. */
  public List<Notice> unreached() {
    return unreached;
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
