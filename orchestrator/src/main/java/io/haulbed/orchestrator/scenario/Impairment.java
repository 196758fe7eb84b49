package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Airtime;
import java.time.Duration;

/**
 * Everything that one direction of a link does to packets.
 *
 * @param phyRate unlimited on a cable
 * @param signalDbm what the receiver of a radio link reports; it changes no packet
 */
public record Impairment(
    Rate rate,
    Duration delay,
    Duration jitter,
    Ratio loss,
    BurstLoss burstLoss,
    QueueSize queue,
    int mtu,
    Ratio controlLoss,
    Rate phyRate,
    int signalDbm) {
  public static final Impairment NONE =
      new Impairment(
          Rate.UNLIMITED,
          Duration.ZERO,
          Duration.ZERO,
          Ratio.ZERO,
          BurstLoss.NONE,
          QueueSize.AUTO,
          1500,
          Ratio.ZERO,
          Rate.UNLIMITED,
          0);

  private static final int ETHERNET_HEADER_BYTES = 14;
  private static final Duration AUTO_QUEUE_TIME = Duration.ofMillis(50);
  private static final int AUTO_QUEUE_MIN_PACKETS = 20;
  private static final int MAX_QUEUE_PACKETS = 100_000;

  public boolean isRadio() {
    return phyRate.isLimited();
  }

  /** A link that loses, limits and delays nothing, but has this one's radio. */
  public Impairment unimpaired(int newMtu) {
    return new Impairment(
        NONE.rate,
        NONE.delay,
        NONE.jitter,
        NONE.loss,
        NONE.burstLoss,
        NONE.queue,
        newMtu,
        NONE.controlLoss,
        phyRate,
        signalDbm);
  }

  public Impairment withMtu(int newMtu) {
    return new Impairment(
        rate, delay, jitter, loss, burstLoss, queue, newMtu, controlLoss, phyRate, signalDbm);
  }

  /** The size of a full frame, as the rate counts it. */
  public int frameBytes() {
    return mtu + ETHERNET_HEADER_BYTES;
  }

  /** The queue's length in packets. Bytes and time are converted at the size of a full frame. */
  public int queuePackets() {
    double packets =
        switch (queue.unit()) {
          case PACKETS -> (double) queue.amount();
          case BYTES -> (double) queue.amount() / frameBytes();
          case MICROSECONDS -> framesIn(Duration.ofNanos(queue.amount() * 1000));
          // A round trip's worth of packets lets one TCP flow keep a long link full.
          case AUTO ->
              Math.max(
                  AUTO_QUEUE_MIN_PACKETS, framesIn(AUTO_QUEUE_TIME.plus(delay.multipliedBy(2))));
        };
    return (int) Math.max(1, Math.min(MAX_QUEUE_PACKETS, Math.round(packets)));
  }

  /** The longest that a packet can take to cross, behind a full queue. */
  public Duration worstLatency() {
    double queueSeconds = 8.0 * queuePackets() * frameBytes() / capacity();
    return delay.plus(jitter).plusNanos(Math.round(queueSeconds * 1e9));
  }

  private double framesIn(Duration time) {
    return time.toNanos() / 1e9 * capacity() / 8 / frameBytes();
  }

  private long capacity() {
    return isRadio()
        ? Math.min(rate.bitsPerSecond(), Airtime.capacity(frameBytes(), phyRate.bitsPerSecond()))
        : rate.bitsPerSecond();
  }
}
