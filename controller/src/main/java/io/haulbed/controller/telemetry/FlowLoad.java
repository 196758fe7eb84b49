package io.haulbed.controller.telemetry;

/** The traffic of one flow at one switch, in whole Ethernet frames. */
public record FlowLoad(double bitsPerSecond, double packetsPerSecond) {}
