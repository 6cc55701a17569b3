package jlit.evaluation;

import java.util.List;
import jlit.document.Edit;
import jlit.document.Notice;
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
  public record Unshown(Section section, String output, boolean failed) {}
}
