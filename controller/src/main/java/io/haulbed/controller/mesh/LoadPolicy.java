package io.haulbed.controller.mesh;

import static io.haulbed.controller.mesh.Relocation.ROUNDING;
import static io.haulbed.controller.mesh.Verdict.percent;

import io.haulbed.controller.mesh.Verdict.Impasse;
import io.haulbed.controller.mesh.Verdict.Move;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The load-balancing policy (section II-C-1).
 *
 * <p>A move is judged by the links that it affects: those that it raises, and those that it lowers
 * by at least θ. The busiest of them must be congested, and their peak must fall by θ. Each move
 * thus lowers the utilizations, sorted from the top, so under a steady load none is ever undone.
 *
 * @param threshold u_thr
 * @param minGain θ
 * @param mustRelieve whether every link that changes must also end below the threshold
 * @param paths K
 */
public record LoadPolicy(double threshold, double minGain, boolean mustRelieve, int paths) {
  /**
   * Looks at the congested radios, worst first, and at the flows of each, heaviest first.
   *
   * @param hogged nodes that no flow may gain as a relay
   */
  public <K> Verdict<K, Radio> decide(
      PathSearch search, List<MeshFlow<K>> flows, Collection<Long> hogged) {
    Interference interference = search.model().interference();
    double[] state = interference.state();
    int[] congested =
        IntStream.range(0, state.length)
            .filter(radio -> state[radio] > threshold)
            .boxed()
            .sorted(Comparator.comparingDouble(radio -> -state[radio]))
            .mapToInt(radio -> radio)
            .toArray();
    List<List<MeshFlow<K>>> byRadio = byRadio(interference, flows);
    Set<MeshFlow<K>> tried = Collections.newSetFromMap(new IdentityHashMap<>());
    List<Impasse<Radio>> impasses = new ArrayList<>();
    for (int radio : congested) {
      for (MeshFlow<K> flow : byRadio.get(radio)) {
        Optional<Move<K>> move =
            tried.add(flow) ? tryMoving(flow, search, congested, hogged) : Optional.empty();
        if (move.isPresent()) {
          return new Verdict<>(move, impasses);
        }
      }
      impasses.add(
          impasse(interference.radios().get(radio), state[radio], byRadio.get(radio).size()));
    }
    return new Verdict<>(Optional.empty(), impasses);
  }

  private <K> Optional<Move<K>> tryMoving(
      MeshFlow<K> flow, PathSearch search, int[] congested, Collection<Long> hogged) {
    Interference interference = search.model().interference();
    Relocation relocation = new Relocation(interference, flow);
    if (!couldGain(relocation, congested)) {
      return Optional.empty();
    }
    Set<Long> avoided = new HashSet<>(hogged);
    avoided.removeIf(flow.path()::isRelayedBy);
    List<MeshPath> candidates =
        search.byWcett(flow.path().source(), Set.of(flow.path().target()), avoided, paths);
    return relocation
        .best(candidates, after -> accepts(relocation, congested, after))
        .map(
            path -> {
              double[] after = relocation.stateOn(path);
              int radio = busiestRelieved(relocation, congested, after);
              String reason =
                  describe(interference.radios().get(radio), relocation.state[radio])
                      + "; the new path lowers the peak to "
                      + percent(peak(relocation, after));
              return new Move<>(flow, path, reason);
            });
  }

  /** No path can do better than taking the flow away. */
  private boolean couldGain(Relocation relocation, int[] congested) {
    for (int radio : congested) {
      if (isGain(relocation.state[radio] - relocation.base[radio])) {
        return true;
      }
    }
    return false;
  }

  private boolean accepts(Relocation relocation, int[] congested, double[] after) {
    int relieved = busiestRelieved(relocation, congested, after);
    if (relieved < 0 || !isGain(relocation.state[relieved] - peak(relocation, after))) {
      return false;
    }
    for (int radio = 0; mustRelieve && radio < after.length; radio++) {
      if (after[radio] >= threshold
          && Math.abs(after[radio] - relocation.unmoved[radio]) > ROUNDING) {
        return false;
      }
    }
    return true;
  }

  private int busiestRelieved(Relocation relocation, int[] congested, double[] after) {
    for (int radio : congested) {
      if (isGain(relocation.state[radio] - after[radio])) {
        return radio;
      }
    }
    return -1;
  }

  private double peak(Relocation relocation, double[] after) {
    double peak = 0;
    for (int radio = 0; radio < after.length; radio++) {
      if (after[radio] > peak
          && (after[radio] > relocation.unmoved[radio] + ROUNDING
              || isGain(relocation.state[radio] - after[radio]))) {
        peak = after[radio];
      }
    }
    return peak;
  }

  private boolean isGain(double fall) {
    return fall > ROUNDING && fall > minGain - ROUNDING;
  }

  private Impasse<Radio> impasse(Radio radio, double utilization, int flows) {
    String why =
        flows == 0
            ? "no flow is sent on it"
            : "no other path for its "
                + (flows == 1 ? "flow" : flows + " flows")
                + " lowers the peak by "
                + Verdict.points(minGain)
                + " points"
                + (mustRelieve ? " and to below " + percent(threshold) : "");
    return new Impasse<>(radio, flows, describe(radio, utilization) + ", but " + why);
  }

  private String describe(Radio radio, double utilization) {
    return "channel "
        + radio.channel()
        + " at "
        + Verdict.name(radio.node())
        + " is "
        + percent(utilization)
        + " busy, above "
        + percent(threshold);
  }

  private static <K> List<List<MeshFlow<K>>> byRadio(
      Interference interference, List<MeshFlow<K>> flows) {
    List<List<MeshFlow<K>>> byRadio = new ArrayList<>();
    interference.radios().forEach(radio -> byRadio.add(new ArrayList<>()));
    for (MeshFlow<K> flow : flows.stream().sorted(MeshFlow.HEAVIEST_FIRST).toList()) {
      for (int link : flow.path().links) {
        if (interference.radioOf[link] != MeshModel.WIRED) {
          byRadio.get(interference.radioOf[link]).add(flow);
        }
      }
    }
    return byRadio;
  }
}
