package io.haulbed.orchestrator.scenario;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Mode {@code hybrid}: each node follows the controller, and falls back to OSPF while its channel
 * is poor.
 */
public record HybridControl(
    Discovery discovery, Channel channel, OspfTimers timers, Switching switching)
    implements Control {
  /**
   * The settings of the paper's Algorithm 1, and of the probes that feed it.
   *
   * @param delta in percentage points per second
   * @param returnOn the slope at which a node returns, as the agent spells it
   */
  public record Switching(
      Duration period,
      Ratio cplrMax,
      double delta,
      int probes,
      Duration probeTimeout,
      String returnOn) {}

  @Override
  public String mode() {
    return "hybrid";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(mode(), List.of());
  }

  @Override
  public Optional<OspfTimers> ospf() {
    return Optional.of(timers);
  }

  @Override
  public List<Tally> tallies() {
    return List.of(
        new Tally("fallbacks", "mode", Map.of("mode", "distributed")),
        new Tally("returns", "mode", Map.of("mode", "centralized")));
  }

  @Override
  public Optional<Agents> agents() {
    return Agents.onHybridNodes(
        "--period-ms",
        Long.toString(switching.period().toMillis()),
        "--cplr-max",
        BigDecimal.valueOf(switching.cplrMax().value()).movePointRight(2).toPlainString(),
        "--delta",
        Double.toString(switching.delta()),
        "--probes",
        Integer.toString(switching.probes()),
        "--probe-timeout-ms",
        Long.toString(switching.probeTimeout().toMillis()),
        "--return-on",
        switching.returnOn());
  }
}
