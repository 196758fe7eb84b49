package io.haulbed.orchestrator.results;

import java.util.List;

/** What one radio met on its channel over time. */
public record RadioSeries(String node, int channel, List<Sample> samples) {
  /**
   * One interval.
   *
   * @param occupancy the share of it with a frame, an ACK or an interferer on the air
   * @param backlog the share of it in which the radio had a frame to send
   */
  public record Sample(long atMs, long forMs, double occupancy, double backlog) {}
}
