package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Optional;

/**
 * Mode {@code sdn}: Haulbed's controller installs shortest paths as packets arrive. In band,
 * control packets need a way to the controller before it has made one, so OSPF routes them, on
 * hybrid nodes that never fall back.
 */
public record SdnControl(Discovery discovery, Channel channel, OspfTimers timers)
    implements Control {
  @Override
  public String mode() {
    return "sdn";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(
        mode(), channel.isInBand() ? List.of("--pipeline", "hybrid") : List.of());
  }

  @Override
  public Optional<OspfTimers> ospf() {
    return channel.isInBand() ? Optional.of(timers) : Optional.empty();
  }

  @Override
  public Optional<Agents> agents() {
    return channel.isInBand() ? Agents.onHybridNodes("--never-fall-back") : Optional.empty();
  }
}
