package io.haulbed.controller.mesh;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** The network states that moving one flow would give, and the choice of P_new (section II-C-1). */
final class Relocation {
  /** Sums of the same shares in another order differ by less than this. */
  static final double ROUNDING = 1e-9;

  /** By radio: the utilization as reported. */
  final double[] state;

  /** ns0, the state without the flow. It stops at 0 where the model lays more on the flow. */
  final double[] base;

  /** What the model gives with the flow where it is, against which a change is measured. */
  final double[] unmoved;

  private final Interference interference;
  private final Traffic traffic;

  Relocation(Interference interference, MeshFlow<?> flow) {
    this.interference = interference;
    traffic = flow.traffic();
    state = interference.state();
    base = new double[state.length];
    interference.addLoad(base, flow.path(), traffic);
    for (int radio = 0; radio < base.length; radio++) {
      base[radio] = Math.max(0, state[radio] - base[radio]);
    }
    unmoved = stateOn(flow.path());
  }

  /** By radio: the utilization with the flow on this path. */
  double[] stateOn(MeshPath path) {
    double[] after = base.clone();
    interference.addLoad(after, path, traffic);
    return after;
  }

  /**
   * The acceptable candidate with the lowest peak; the earlier one of equals. The peak is taken
   * over the links that the candidate loads, less those that all load alike. That minimizes the
   * paper's maximum too, but a hot spot that the choice cannot change does not make all candidates
   * tie.
   */
  Optional<MeshPath> best(List<MeshPath> candidates, Predicate<double[]> acceptable) {
    Map<MeshPath, double[]> outcomes = new LinkedHashMap<>();
    for (MeshPath candidate : candidates) {
      double[] after = stateOn(candidate);
      if (acceptable.test(after)) {
        outcomes.put(candidate, after);
      }
    }
    MeshPath best = null;
    double lowest = Double.POSITIVE_INFINITY;
    for (Map.Entry<MeshPath, double[]> outcome : outcomes.entrySet()) {
      double[] after = outcome.getValue();
      double peak = 0;
      for (int radio = 0; radio < after.length; radio++) {
        if (after[radio] > peak
            && after[radio] > base[radio]
            && differ(outcomes.values(), radio, after[radio])) {
          peak = after[radio];
        }
      }
      if (peak < lowest - ROUNDING) {
        best = outcome.getKey();
        lowest = peak;
      }
    }
    return Optional.ofNullable(best);
  }

  private static boolean differ(Collection<double[]> states, int radio, double from) {
    return states.stream().anyMatch(other -> Math.abs(other[radio] - from) > ROUNDING);
  }
}
