package io.haulbed.agent.telemetry.radio;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.List;
import java.util.Optional;

/**
 * One radio as its driver shows it.
 *
 * @param survey empty if the driver keeps none
 * @param stations the neighbours in range
 */
public record RadioCounters(int channel, Optional<Survey> survey, List<Station> stations) {
  /** Cumulative: how long the radio has listened, and how much of that the channel was busy. */
  public record Survey(long activeMicros, long busyMicros) {
    public Survey {
      checkArgument(activeMicros >= 0 && busyMicros >= 0, "a survey time is negative");
    }
  }

  /** A neighbour, by the OpenFlow port that leads to it. PHY rates are in bits per second. */
  public record Station(int port, double signalDbm, double txPhyRate, double rxPhyRate) {
    private static final double HIGHEST_PHY_RATE = 1e15;

    public Station {
      checkArgument(port > 0 && Double.isFinite(signalDbm), "a port or signal is out of range");
      checkArgument(
          Math.min(txPhyRate, rxPhyRate) >= 0 && Math.max(txPhyRate, rxPhyRate) <= HIGHEST_PHY_RATE,
          "a PHY rate is out of range");
    }
  }
}
