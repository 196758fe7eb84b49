package io.haulbed.orchestrator.radio;

/** How long one frame takes the channel, by 802.11n's timing with no aggregation. */
public final class Airtime {
  /** DIFS, and the mean backoff of 7.5 slots of 9 microseconds. */
  public static final long ACCESS_NANOS = 34_000 + 67_500;

  /** The mixed-format preamble of one stream. */
  private static final long PREAMBLE_NANOS = 36_000;

  private static final long SIFS_NANOS = 16_000;
  private static final long SYMBOL_NANOS = 4_000;
  private static final int SERVICE_AND_TAIL_BITS = 22;

  /** A QoS data header, LLC and the checksum, less the Ethernet header that they replace. */
  private static final int HEADER_BYTES = 26 + 8 + 4 - 14;

  private static final long ACK_PREAMBLE_NANOS = 20_000;
  private static final int ACK_BYTES = 14;

  private Airtime() {}

  /** From the start of an Ethernet frame's preamble to the end of its ACK. */
  public static long onAirNanos(long frameBytes, long bitsPerSecond) {
    // An ACK goes at the fastest basic rate that is no faster than its frame.
    long ackRate =
        bitsPerSecond >= 24_000_000
            ? 24_000_000
            : bitsPerSecond >= 12_000_000 ? 12_000_000 : 6_000_000;
    return PREAMBLE_NANOS
        + symbolNanos(frameBytes + HEADER_BYTES, bitsPerSecond)
        + SIFS_NANOS
        + ACK_PREAMBLE_NANOS
        + symbolNanos(ACK_BYTES, ackRate);
  }

  /** The bits of Ethernet frames of one size that a link carries each second, alone. */
  public static long capacity(long frameBytes, long bitsPerSecond) {
    return 8 * frameBytes * 1_000_000_000 / (ACCESS_NANOS + onAirNanos(frameBytes, bitsPerSecond));
  }

  private static long symbolNanos(long bytes, long bitsPerSecond) {
    long scaledBits = (8 * bytes + SERVICE_AND_TAIL_BITS) * (1_000_000_000 / SYMBOL_NANOS);
    return (scaledBits + bitsPerSecond - 1) / bitsPerSecond * SYMBOL_NANOS;
  }
}
