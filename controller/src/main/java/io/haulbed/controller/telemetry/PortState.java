package io.haulbed.controller.telemetry;

import java.util.Optional;

/**
 * One port of a node. Its rates are 0 until they have been measured.
 *
 * @param radio empty for a wired port, and for a neighbour that is out of range
 */
public record PortState(
    Optional<RadioPort> radio, double txBitsPerSecond, double rxBitsPerSecond) {}
