package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.BearerDemand;
import io.haulbed.orchestrator.scenario.HostAddress;
import org.jspecify.annotations.Nullable;

/**
 * The pair of GTP-U tunnels that a flow travels in.
 *
 * @param fromIp and {@code toIp} are the addresses inside it
 * @param bearer if there is one, its packets cross the network bare, with those addresses
 */
public record PlannedTunnel(
    long teid,
    long reverseTeid,
    String fromIp,
    String toIp,
    int mtu,
    @Nullable BearerDemand bearer) {
  /** The upper half of the control network, which no host and no switch has an address in. */
  public static final HostAddress INNER_NETWORK = HostAddress.of(198, 19, 0, 0, 16);

  /** The outer IP and UDP headers, and GTP-U's own. */
  public static final int OVERHEAD_BYTES = 20 + 8 + 8;
}
