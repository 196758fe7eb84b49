package io.haulbed.orchestrator.plan;

/**
 * The pair of GTP-U tunnels that a flow travels in.
 *
 * @param fromIp and {@code toIp} are the addresses inside it
 */
public record PlannedTunnel(long teid, long reverseTeid, String fromIp, String toIp, int mtu) {
  /** The outer IP and UDP headers, and GTP-U's own. */
  public static final int OVERHEAD_BYTES = 20 + 8 + 8;
}
