package io.haulbed.controller.wan;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** One step of the greedy region optimization (section 5.3.1). */
public final class Regrouping {
  /**
   * A gigantic base station.
   *
   * @param targets the regions that could take it; none for an internal one
   * @param handovers from it, by the name of the other end
   */
  public record Group(
      String name,
      String region,
      Set<String> targets,
      double load,
      Map<String, Double> handovers) {}

  /** The loads that a region's controller may be left with. */
  public record Bounds(double lower, double upper) {
    public static Bounds around(double load, double share) {
      return new Bounds(load * (1 - share), load * (1 + share));
    }
  }

  /** A change of region, and by how many it reduces the handovers between regions. */
  public record Shift(String group, String from, String to, double gain) {}

  private Regrouping() {}

  /** The change with the most gain that keeps both regions within bounds, if any has a gain. */
  public static Optional<Shift> best(List<Group> groups, Map<String, Bounds> bounds) {
    Map<String, String> regions = new HashMap<>();
    Map<String, Double> loads = new HashMap<>();
    for (Group group : groups) {
      regions.put(group.name(), group.region());
      loads.merge(group.region(), group.load(), Double::sum);
    }
    Map<List<String>, Double> ties = new HashMap<>();
    for (Group group : groups) {
      group
          .handovers()
          .forEach(
              (other, count) -> {
                String region = regions.get(other);
                if (region != null && !other.equals(group.name())) {
                  ties.merge(List.of(group.name(), region), count, Double::sum);
                  ties.merge(List.of(other, group.region()), count, Double::sum);
                }
              });
    }
    Shift best = null;
    for (Group group : groups) {
      String from = group.region();
      for (String to : new TreeSet<>(group.targets())) {
        double gain =
            ties.getOrDefault(List.of(group.name(), to), 0.0)
                - ties.getOrDefault(List.of(group.name(), from), 0.0);
        if (gain > (best == null ? 0 : best.gain())
            && loads.getOrDefault(from, 0.0) - group.load()
                >= requireNonNull(bounds.get(from)).lower()
            && loads.getOrDefault(to, 0.0) + group.load()
                <= requireNonNull(bounds.get(to)).upper()) {
          best = new Shift(group.name(), from, to, gain);
        }
      }
    }
    return Optional.ofNullable(best);
  }
}
