package io.haulbed.orchestrator.results;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One interval as a node's agent reported it. Averages are the controller's.
 *
 * @param cpu as a share of one core
 */
public record TelemetrySample(
    long atMs,
    long forMs,
    @Nullable Double cpu,
    @Nullable Double cpuAverage,
    List<RadioReading> radios,
    List<PortReading> ports) {
  /** One of the node's radios. */
  public record RadioReading(
      int channel, @Nullable Double occupancy, @Nullable Double occupancyAverage) {}

  /** One of the node's ports; a cable has only the first three values. */
  public record PortReading(
      int port,
      @Nullable Long txBps,
      @Nullable Long rxBps,
      @Nullable Integer channel,
      @Nullable Double signalDbm,
      @Nullable Long txPhyBps,
      @Nullable Long rxPhyBps) {}
}
