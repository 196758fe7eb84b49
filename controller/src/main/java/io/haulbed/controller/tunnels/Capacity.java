package io.haulbed.controller.tunnels;

/** What the transport header can number. */
public final class Capacity {
  /** In one area: the B-VID has 12 bits, and two of its values are reserved. */
  public static final int TUNNELS = 4094;

  /** The inner tag is as wide. */
  public static final int SEGMENTS = 4094;

  /** An area's number is the upper half of its 24-bit slice IDs. */
  public static final int AREAS = 4095;

  /** The F-ID has 8 bits. A tunnel's source and destination need none. */
  public static final int HOPS = 256;

  private Capacity() {}

  /** One each way between any two of an area's edge and inter-area nodes. */
  public static long tunnelsBetween(int endpoints) {
    return (long) endpoints * (endpoints - 1);
  }
}
