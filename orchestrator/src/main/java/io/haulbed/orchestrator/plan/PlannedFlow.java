package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.BearerDemand;
import io.haulbed.orchestrator.scenario.FlowType;
import io.haulbed.orchestrator.scenario.Rate;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A flow of iperf3 or ping.
 *
 * @param index its position in {@link Plan#flows()}
 * @param rate what the sender offers; unlimited only for TCP, and unused by ping
 * @param peak what a TCP sender never exceeds, even to catch up
 * @param interval between ping's probes, or between iperf3's reports
 * @param size the payload of a datagram or probe, or TCP's maximum segment, in bytes
 * @param congestion TCP's congestion control algorithm
 * @param drain the longest that a packet sent at the flow's end can take to arrive, one way
 * @param tunnel null unless it travels in GTP-U
 */
public record PlannedFlow(
    int index,
    String name,
    FlowType type,
    PlannedHost from,
    PlannedHost to,
    Duration start,
    Duration length,
    Rate rate,
    Rate peak,
    Duration interval,
    int size,
    String congestion,
    Duration drain,
    @Nullable PlannedTunnel tunnel) {
  /** Flows are numbered into two blocks of ports below Linux's ephemeral range. */
  public static final int MAX_FLOWS = 5000;

  private static final int FIRST_SERVER_PORT = 20_000;

  /** The port that the receiver listens on. */
  public int serverPort() {
    return FIRST_SERVER_PORT + index;
  }

  /** The port that the sender's data leaves from. */
  public int dataPort() {
    return serverPort() + MAX_FLOWS;
  }

  /** The address that the sender's program is given. */
  public String targetIp() {
    return tunnel == null ? to.ip() : tunnel.toIp();
  }

  /** Present if it has a dedicated bearer in mode {@code softmow}. */
  public Optional<BearerDemand> bearer() {
    return Optional.ofNullable(tunnel).map(PlannedTunnel::bearer);
  }

  public Duration end() {
    return start.plus(length);
  }
}
