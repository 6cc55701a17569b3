package jlit.session;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The runs that calls have left behind, by token. Safe for threads. */
public final class PendingRuns {
  /**
   * A section's run with those of its inline values.
   *
   * @param call the same for all that one call left
   * @param formerResults what its markers replaced; empty when no result holds one
   */
  public record Entry(Run run, List<Run> values, String call, List<String> formerResults) {
    public boolean done() {
      return run.done() && values.stream().allMatch(Run::done);
    }
  }

  /** Collected runs are kept for a while, since an undo can bring their markers back. */
  private static final long COLLECTED_BYTES = 8 << 20;

  private static final int BYTES_OF_AN_ENTRY = 2048;

  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Map<String, Integer> collectedSizes = new LinkedHashMap<>();
  private long collectedBytes;

  public synchronized void add(Entry entry) {
    entries.putIfAbsent(entry.run.token(), entry);
  }

  /** The entry of a token, if its run belongs to this session. */
  public synchronized @Nullable Entry find(String token, SessionId id) {
    Entry entry = entries.get(token);
    return entry != null && entry.run.session().id().key().equals(id.key()) ? entry : null;
  }

  /** The entries that no marker names. */
  public synchronized List<Entry> unmarked() {
    List<Entry> found = new ArrayList<>();
    for (Entry entry : entries.values()) {
      if (entry.formerResults.isEmpty()) {
        found.add(entry);
      }
    }
    return found;
  }

  public synchronized void collected(Entry entry) {
    int size = BYTES_OF_AN_ENTRY + entry.run.output().size();
    if (collectedSizes.putIfAbsent(entry.run.token(), size) == null) {
      collectedBytes += size;
    }
    Iterator<Map.Entry<String, Integer>> oldest = collectedSizes.entrySet().iterator();
    while (collectedBytes > COLLECTED_BYTES && collectedSizes.size() > 1) {
      Map.Entry<String, Integer> dropped = oldest.next();
      collectedBytes -= dropped.getValue();
      entries.remove(dropped.getKey());
      oldest.remove();
    }
  }

  public synchronized boolean isCollected(Entry entry) {
    return collectedSizes.containsKey(entry.run.token());
  }

  synchronized boolean anyUncollected() {
    return entries.values().stream()
        .anyMatch(entry -> !entry.formerResults.isEmpty() && !isCollected(entry));
  }

  synchronized void forget(SessionId id) {
    entries.values().removeIf(entry -> entry.run.session().id().key().equals(id.key()));
  }
}
