package io.haulbed.controller.mesh;

/**
 * What a frame costs on the air beyond its own bits.
 *
 * @param headerBits sent at the PHY rate
 * @param accessSeconds spent whatever the rate
 */
public record Airtime(double headerBits, double accessSeconds) {
  /** Preamble, SIFS and ACK. DIFS and backoff are idle time, which no radio reports as occupied. */
  public static final Airtime WIFI = new Airtime(192, 80e-6);

  private static final Traffic ONE_FULL_FRAME = new Traffic(1500 * 8, 1);

  /** The share of time that the traffic keeps a link on the air. */
  public double utilization(Traffic traffic, double phyRate) {
    return traffic.bitsPerSecond() / phyRate
        + traffic.packetsPerSecond() * (headerBits / phyRate + accessSeconds);
  }

  /** The expected transmission time in seconds. Nodes report no retries, so ETX counts as 1. */
  public double ett(double phyRate) {
    return utilization(ONE_FULL_FRAME, phyRate);
  }
}
