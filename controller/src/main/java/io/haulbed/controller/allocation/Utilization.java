package io.haulbed.controller.allocation;

import io.haulbed.controller.mesh.Interference;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.Radio;
import io.haulbed.controller.mesh.Traffic;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The network state μ, with the flows that have been added to it or taken from it. */
public final class Utilization {
  private final Interference interference;
  private final double[] state;

  /** Radios whose load counts only where a path adds to it. */
  private final BitSet ignored = new BitSet();

  /** Starts from what the radios reported. */
  public Utilization(MeshModel model) {
    this(model.interference(), model.interference().state());
  }

  private Utilization(Interference interference, double[] state) {
    this.interference = interference;
    this.state = state;
  }

  public void add(MeshPath path, Traffic traffic) {
    interference.addLoad(state, path, traffic);
  }

  public void remove(MeshPath path, Traffic traffic) {
    add(path, new Traffic(-traffic.bitsPerSecond(), -traffic.packetsPerSecond()));
  }

  public double peak() {
    return Arrays.stream(state).max().orElse(0);
  }

  /** max(μ) if the traffic took this path too (equation 1). */
  public double peakWith(MeshPath path, Traffic traffic) {
    double[] after = state.clone();
    interference.addLoad(after, path, traffic);
    double peak = 0;
    for (int radio = 0; radio < after.length; radio++) {
      if (after[radio] > state[radio] || !ignored.get(radio)) {
        peak = Math.max(peak, after[radio]);
      }
    }
    return peak;
  }

  /** The radios above a threshold with their loads, the busiest first. */
  public List<Map.Entry<Radio, Double>> above(double threshold) {
    return IntStream.range(0, state.length)
        .filter(radio -> state[radio] > threshold)
        .mapToObj(radio -> Map.entry(interference.radios().get(radio), state[radio]))
        .sorted(Map.Entry.<Radio, Double>comparingByValue().reversed())
        .toList();
  }

  /**
   * The state in which a flow is allocated anew. Congestion that the flow has no part in is set
   * aside, or one hot spot would tie all paths and block every move elsewhere.
   */
  public Utilization without(MeshPath path, Traffic traffic, double threshold) {
    Utilization rest = new Utilization(interference, state.clone());
    rest.remove(path, traffic);
    for (int radio = 0; radio < state.length; radio++) {
      rest.ignored.set(radio, state[radio] >= threshold && rest.state[radio] >= state[radio]);
    }
    return rest;
  }
}
