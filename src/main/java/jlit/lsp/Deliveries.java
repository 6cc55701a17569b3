package jlit.lsp;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import jlit.document.Edit;
import jlit.evaluation.SectionState;
import jlit.evaluation.Submission;
import jlit.session.SessionId;

/**
 * Gets finished results into one buffer. A result counts as delivered only when the buffer's text
 * shows it, since editors drop edits without saying so. Until then an action can insert it.
 */
final class Deliveries {
  /** An editor may refuse an edit because the user has typed, or because the user has said no. */
  private static final int MOST_TRIES = 3;

  private static final int MOST_SUBMISSIONS = 50;
  private static final int MOST_REMEMBERED = 10_000;

  /** A result that is ready, and not in the buffer. */
  record Waiting(int line, Submission.Placed placed, boolean needsUser) {}

  private record Batch(
      Submission submission, Set<Submission.Part> open, Consumer<Submission.Placed> onPlaced) {}

  private record Attempt(int count, int version) {}

  private final Editor editor;

  /** The newest comes first. */
  private final Deque<Batch> batches = new ArrayDeque<>();

  private final Map<Submission.Part, Attempt> attempts = new WeakHashMap<>();
  private final Set<Submission.Part> announced = Collections.newSetFromMap(new WeakHashMap<>());

  private final Set<Submission.Part> outdated = Collections.newSetFromMap(new WeakHashMap<>());

  /** Hashes of the texts that jlit itself has written. To replace those loses nobody's typing. */
  private final Set<String> written = new HashSet<>();

  private List<Waiting> waiting = List.of();

  /** The answer to the last edit, and the version that the edit was made for. */
  private CompletableFuture<Boolean> answer = CompletableFuture.completedFuture(false);

  private int editedVersion;

  Deliveries(Editor editor) {
    this.editor = editor;
  }

  /** The listener hears of each part once, when it is done and has a place. */
  void add(
      Submission submission, List<Submission.Part> parts, Consumer<Submission.Placed> onPlaced) {
    batches.addFirst(new Batch(submission, new LinkedHashSet<>(parts), onPlaced));
    batches.removeIf(batch -> batch.open.isEmpty());
    if (batches.size() > MOST_SUBMISSIONS
        && batches.getLast().open.stream().allMatch(Submission.Part::done)) {
      batches.removeLast();
    }
  }

  List<Waiting> waiting() {
    return waiting;
  }

  /** Finds out which results the text still lacks. */
  void look(Snapshot now) {
    Set<Integer> taken = new HashSet<>();
    List<Submission.Placed> found = new ArrayList<>();
    for (Batch batch : batches) {
      List<Submission.Part> done = batch.open.stream().filter(Submission.Part::done).toList();
      for (Submission.Placed placed :
          done.isEmpty()
              ? List.<Submission.Placed>of()
              : batch.submission.place(done, now.document())) {
        Submission.Part part = placed.part();
        if (announced.add(part)) {
          batch.onPlaced.accept(placed);
        }
        // A later run of the same section outdates this one for good.
        if (taken.contains(placed.anchor())) {
          outdated.add(part);
        }
        if (part.state() != SectionState.UNRUN || !placed.result().edits().isEmpty()) {
          taken.add(placed.anchor());
        }
        if (placed.result().edits().isEmpty() || (outdated.contains(part) && isSettled(now))) {
          batch.open.remove(part);
          remember(placed);
        } else if (!outdated.contains(part)) {
          found.add(placed);
        }
      }
    }
    waiting =
        found.stream()
            .map(
                each ->
                    new Waiting(
                        now.document().lines().lineOf(each.anchor()), each, needsUser(each, now)))
            .toList();
  }

  private void remember(Submission.Placed placed) {
    if (written.size() > MOST_REMEMBERED) {
      written.clear();
    }
    if (placed.result().edits().isEmpty() && placed.part().state() != SectionState.UNRUN) {
      placed.held().forEach(text -> written.add(SessionId.hash(text)));
    }
  }

  private boolean needsUser(Submission.Placed placed, Snapshot now) {
    boolean typedInto =
        placed.held().stream()
            .anyMatch(
                text ->
                    !text.isBlank()
                        && !placed.former().contains(text)
                        && !written.contains(SessionId.hash(text)));
    Attempt last = attempts.get(placed.part());
    // Without versions a second edit could arrive behind a first that is only late.
    return typedInto
        || (last != null
            && isSettled(now)
            && (last.version == now.version()
                || last.count >= MOST_TRIES
                || !editor.checksVersions()));
  }

  /** False while the last edit may have changed the text without the server's knowing. */
  private boolean isSettled(Snapshot now) {
    return answer.isDone() && (!answer.join() || now.version() != editedVersion);
  }

  /** Sends the results that may go in unasked. {@code onAnswer} runs on any thread. */
  void send(Snapshot now, Runnable onAnswer) {
    if (isSettled(now)) {
      insert(now, waiting.stream().filter(each -> !each.needsUser).toList(), onAnswer);
    }
  }

  void insert(Snapshot now, List<Waiting> chosen, Runnable onAnswer) {
    List<Edit> edits = new ArrayList<>();
    for (Waiting each : chosen) {
      edits.addAll(each.placed.result().edits());
      attempts.merge(
          each.placed.part(),
          new Attempt(1, now.version()),
          (last, first) -> new Attempt(last.count + 1, now.version()));
    }
    apply(now, edits, onAnswer);
  }

  /** Every edit of the buffer goes through here, so that only one is on its way at a time. */
  void apply(Snapshot now, List<Edit> edits, Runnable onAnswer) {
    if (!edits.isEmpty()) {
      editedVersion = now.version();
      answer = editor.apply(now, edits);
      answer.thenRun(onAnswer).exceptionally(stopped -> null);
    }
  }

  /** Gives up the waiting results of these lines' sections. */
  void discard(Set<Integer> lines) {
    waiting.stream()
        .filter(each -> lines.contains(each.line))
        .forEach(each -> batches.forEach(batch -> batch.open.remove(each.placed.part())));
  }
}
