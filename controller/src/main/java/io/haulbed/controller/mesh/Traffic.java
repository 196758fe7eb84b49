package io.haulbed.controller.mesh;

/** What a flow sends, counted in Ethernet frames. */
public record Traffic(double bitsPerSecond, double packetsPerSecond) {
  public static final Traffic NONE = new Traffic(0, 0);
}
