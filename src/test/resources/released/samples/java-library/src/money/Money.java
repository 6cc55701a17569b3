package money;

import java.util.List;
import java.util.stream.IntStream;

/** An amount in cents. */
public record Money(long cents) {
  /** Shares that differ by at most a cent. */
  public List<Money> split(int people) {
    if (people < 1) {
      throw new IllegalArgumentException("cannot split among " + people);
    }
    return IntStream.range(0, people).mapToObj(n -> new Money((cents + n) / people)).toList();
  }
}
