package io.haulbed.controller.wan;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Table;
import io.haulbed.controller.wan.PortGraph.Way;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;

/**
 * A gigantic switch's virtual fabric: what its paths offer for each pair of ports (section 3.2).
 */
public final class Fabric {
  /** One pair's offers. With none, there is no path. */
  public record Pair(long in, long out, List<Cost> offers) {}

  private final Table<Long, Long, List<Cost>> pairs = HashBasedTable.create();

  public static Fabric of(PortGraph graph, Collection<Long> ports) {
    Fabric fabric = new Fabric();
    for (long in : ports) {
      for (long out : ports) {
        fabric.put(new Pair(in, out, graph.ways(in, out).stream().map(Way::cost).toList()));
      }
    }
    return fabric;
  }

  public List<Cost> between(long in, long out) {
    return requireNonNullElse(pairs.get(in, out), List.of());
  }

  public void put(Pair pair) {
    if (pair.offers().isEmpty()) {
      pairs.remove(pair.in(), pair.out());
    } else {
      pairs.put(pair.in(), pair.out(), pair.offers());
    }
  }

  /**
   * The pairs that a parent must hear of again.
   *
   * @param threshold the share by which a bandwidth may be out of date
   */
  public List<Pair> changesTo(Fabric fresh, double threshold) {
    List<Pair> changes = new ArrayList<>();
    for (Pair now : fresh.all()) {
      List<Cost> told = between(now.in(), now.out());
      if (!covers(told, now.offers(), threshold) || !covers(now.offers(), told, threshold)) {
        changes.add(now);
      }
    }
    for (Pair told : all()) {
      if (!fresh.pairs.contains(told.in(), told.out())) {
        changes.add(new Pair(told.in(), told.out(), List.of()));
      }
    }
    return changes;
  }

  private List<Pair> all() {
    List<Pair> all = new ArrayList<>();
    pairs
        .rowMap()
        .forEach((in, row) -> row.forEach((out, offers) -> all.add(new Pair(in, out, offers))));
    return all;
  }

  private static boolean covers(List<Cost> offers, List<Cost> others, double threshold) {
    return offers.equals(others)
        || others.stream()
            .map(other -> other.less((long) (threshold * (double) other.bandwidth())))
            .allMatch(nearly -> offers.stream().anyMatch(offer -> offer.meets(nearly)));
  }
}
