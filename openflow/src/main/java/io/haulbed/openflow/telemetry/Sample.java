package io.haulbed.openflow.telemetry;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;

/**
 * One node's statistics over one interval: Table I of the mesh paper. Impossible values are refused
 * with {@link IllegalArgumentException}.
 *
 * @param interval zero for a first reading, which has no figure that is measured over time
 * @param flows by rule cookie
 */
public record Sample(
    Duration interval,
    OptionalDouble cpu,
    List<Radio> radios,
    List<Port> ports,
    Map<Long, Rate> flows) {
  public static final int MOST_PORTS = 1024;
  public static final int MOST_FLOWS = 4096;

  /** Far above any link, and low enough that sums stay finite. */
  private static final double HIGHEST_RATE = 1e18;

  public Sample {
    checkArgument(!interval.isNegative(), "an interval is negative");
    checkShare(cpu);
    checkArgument(
        radios.size() <= MOST_PORTS && ports.size() <= MOST_PORTS && flows.size() <= MOST_FLOWS,
        "a sample has too many entries");
  }

  /** A channel that the node listens on, and the share of the interval in which it was busy. */
  public record Radio(int channel, OptionalDouble occupancy) {
    public Radio {
      checkShare(occupancy);
    }
  }

  /** An OpenFlow port; {@code station} is the neighbour that it reaches by radio. */
  public record Port(int number, Optional<Rate> tx, Optional<Rate> rx, Optional<Station> station) {}

  /** PHY rates are in bits per second. */
  public record Station(int channel, double signalDbm, double txPhyRate, double rxPhyRate) {
    public Station {
      checkArgument(Double.isFinite(signalDbm), "a signal is not a number");
      checkRate(txPhyRate);
      checkRate(rxPhyRate);
    }
  }

  public record Rate(double bitsPerSecond, double packetsPerSecond) {
    public static final Rate ZERO = new Rate(0, 0);

    public Rate {
      checkRate(bitsPerSecond);
      checkRate(packetsPerSecond);
    }

    public Rate plus(Rate other) {
      return new Rate(
          bitsPerSecond + other.bitsPerSecond, packetsPerSecond + other.packetsPerSecond);
    }
  }

  private static void checkShare(OptionalDouble share) {
    double value = share.orElse(0);
    checkArgument(value >= 0 && value <= 1, "a share is not between 0 and 1");
  }

  private static void checkRate(double rate) {
    checkArgument(rate >= 0 && rate <= HIGHEST_RATE, "a rate is out of range");
  }
}
