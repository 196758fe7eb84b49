package io.haulbed.controller.wan;

import java.util.List;
import java.util.function.Function;

/**
 * SoftMoW's three metrics of a path (section 3.2). As a demand it holds the most hops, the most
 * latency and the least bandwidth.
 *
 * @param micros the latency, one way
 * @param bandwidth what is not reserved yet, in bit/s
 */
public record Cost(int hops, long micros, long bandwidth) {
  public static final long UNLIMITED = Long.MAX_VALUE;
  public static final Cost FREE = new Cost(0, 0, UNLIMITED);

  /** The demand that every path meets. */
  public static final Cost ANY = new Cost(Integer.MAX_VALUE, Long.MAX_VALUE, 0);

  public Cost plus(Cost next) {
    return new Cost(hops + next.hops, micros + next.micros, Math.min(bandwidth, next.bandwidth));
  }

  /** Whether it is at least as good in every metric. */
  public boolean meets(Cost other) {
    return hops <= other.hops && micros <= other.micros && bandwidth >= other.bandwidth;
  }

  public Cost withBandwidth(long other) {
    return new Cost(hops, micros, other);
  }

  public Cost less(long reserved) {
    return bandwidth == UNLIMITED ? this : withBandwidth(Math.max(0, bandwidth - reserved));
  }

  /** Adds an item unless another is as good, drops those that it beats, and says if it did. */
  static <T> boolean keepBest(List<T> best, T item, Function<T, Cost> costOf) {
    Cost cost = costOf.apply(item);
    for (T other : best) {
      if (costOf.apply(other).meets(cost)) {
        return false;
      }
    }
    best.removeIf(other -> cost.meets(costOf.apply(other)));
    return best.add(item);
  }
}
