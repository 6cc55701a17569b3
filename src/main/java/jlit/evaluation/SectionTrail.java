package jlit.evaluation;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import jlit.document.Document;
import jlit.document.Section;
import jlit.session.SessionId;
import org.jspecify.annotations.Nullable;

/**
 * Follows a document's sections through edits, so that each keeps its latest ledger entry when
 * others are inserted, deleted or moved. It is immutable.
 */
final class SectionTrail {
  static final SectionTrail EMPTY = new SectionTrail(new Mark[0], new LedgerEntry[0]);

  /** What tells a section from others when a document is edited. */
  record Mark(String className, long code) {}

  private final Mark[] marks;
  private final @Nullable LedgerEntry[] entries;

  private SectionTrail(Mark[] marks, @Nullable LedgerEntry[] entries) {
    this.marks = marks;
    this.entries = entries;
  }

  static Mark[] marksOf(Document document) {
    Mark[] marks = new Mark[document.sections().size()];
    for (Section section : document.sections()) {
      marks[section.number() - 1] =
          new Mark(section.code().className(), Fingerprints.ofCode(section));
    }
    return marks;
  }

  /** The trail of a later version of the document, in which some sections have new entries. */
  SectionTrail advance(Mark[] later, Collection<LedgerEntry> added) {
    @Nullable LedgerEntry[] carried = new LedgerEntry[later.length];
    int[] origins = originsOf(marks, later);
    for (int i = 0; i < later.length; i++) {
      carried[i] = origins[i] < 0 ? null : entries[origins[i]];
    }
    for (LedgerEntry entry : added) {
      entry.replaced = carried[entry.number - 1];
      carried[entry.number - 1] = entry;
    }
    return new SectionTrail(later, carried);
  }

  SectionTrail without(SessionId id) {
    @Nullable LedgerEntry[] kept = entries.clone();
    for (int i = 0; i < kept.length; i++) {
      LedgerEntry entry = kept[i];
      kept[i] = entry == null || entry.isIn(id) ? null : entry;
    }
    return new SectionTrail(marks, kept);
  }

  /** A section's status counts only for its own session. */
  SectionStatus status(Section section, SessionId session) {
    int index = section.number() - 1;
    LedgerEntry entry = entries[index];
    return entry == null || !entry.isIn(session)
        ? SectionStatus.of(SectionState.UNRUN)
        : entry.statusOf(section, marks[index].code);
  }

  /** For each later section, the index of the one that it was; -1 for a new one. */
  static int[] originsOf(Mark[] marks, Mark[] later) {
    int[] origins = new int[later.length];
    Arrays.fill(origins, -1);
    int start = 0;
    for (;
        start < Math.min(marks.length, later.length) && marks[start].code == later[start].code;
        start++) {
      origins[start] = start;
    }
    int end = marks.length;
    int laterEnd = later.length;
    while (end > start && laterEnd > start && marks[end - 1].code == later[laterEnd - 1].code) {
      origins[--laterEnd] = --end;
    }
    Map<Long, Deque<Integer>> byCode = new HashMap<>();
    BitSet unclaimed = new BitSet();
    for (int i = start; i < end; i++) {
      byCode.computeIfAbsent(marks[i].code, code -> new ArrayDeque<>()).add(i);
      unclaimed.set(i);
    }
    for (int i = start; i < laterEnd && start < end; i++) {
      Deque<Integer> same = byCode.get(later[i].code);
      if (same != null && !same.isEmpty()) {
        origins[i] = same.remove();
        unclaimed.clear(origins[i]);
      }
    }
    // New code is an edit of the old section that followed the same predecessor, if that is gone.
    for (int i = start, next = start; i < laterEnd; i++) {
      if (origins[i] < 0
          && unclaimed.get(next)
          && marks[next].className.equals(later[i].className)) {
        origins[i] = next;
        unclaimed.clear(next);
      }
      next = origins[i] < 0 ? next : origins[i] + 1;
    }
    return origins;
  }
}
