package io.haulbed.controller.telemetry;

/** The radio link behind a port, as last reported. PHY rates are in bits per second. */
public record RadioPort(int channel, double signalDbm, double txPhyRate, double rxPhyRate) {}
