package io.haulbed.controller.telemetry;

import java.util.Map;
import java.util.OptionalDouble;

/**
 * What is known of one node. Occupancy and flow loads are averaged over the same samples with the
 * same weights, so one may be subtracted from the other.
 *
 * @param nanos the end of the newest sample, on the controller's clock
 * @param cpu from 0 to 1
 * @param occupancy from 0 to 1, by channel; a channel is absent until it has been measured
 * @param ports by OpenFlow port number
 * @param flows by cookie, summed over the switch's rules that have it
 */
public record NodeState(
    long dpid,
    long nanos,
    OptionalDouble cpu,
    Map<Integer, Double> occupancy,
    Map<Integer, PortState> ports,
    Map<Long, FlowLoad> flows) {}
