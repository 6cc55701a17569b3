package jlit.evaluation;

import java.util.ArrayList;
import java.util.List;
import jlit.document.Document;
import jlit.document.Edit;
import jlit.document.Notice;
import jlit.document.PendingMarker;
import jlit.document.Section;

/**
 * What an evaluation comes to.
 *
 * @param comparedEdits the edits outside volatile sections
 * @param failures the sections and inline values that failed, at the line of the cause
 * @param unshown the output of sections that have no result
 * @param pending whether a run is still under way
 */
public record Evaluated(
    List<Section> sections,
    List<Edit> edits,
    List<Edit> comparedEdits,
    boolean signalled,
    int exitCode,
    List<Notice> failures,
    List<Unshown> unshown,
    boolean pending) {
  /** For sections that something else has run. */
  public static Evaluated supplied(
      Document document, List<Section> sections, String output, Policy policy) {
    String text = PendingMarker.disarm(Wrapping.wrap(output, policy.textWidth()));
    List<Edit> edits = new ArrayList<>();
    List<Unshown> unshown = new ArrayList<>();
    for (Section section : sections) {
      section.results().forEach(result -> edits.addAll(result.fill(text)));
      if (section.results().isEmpty() && !text.isEmpty() && policy.insertResults()) {
        edits.add(document.newResult(section, text));
      } else if (section.results().isEmpty() && !text.isEmpty()) {
        unshown.add(new Unshown(section, text, false));
      }
    }
    return new Evaluated(sections, edits, edits, false, 0, List.of(), unshown, false);
  }

  public record Unshown(Section section, String output, boolean failed) {}
}
