package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Optional;

/** A control mode with its settings: all that the lab needs to know about the control plane. */
public interface Control {
  /** The value of {@code control.mode}. */
  String mode();

  /** Present if the switches run Open vSwitch under a controller. */
  Optional<ControllerProgram> controller();

  /** How switches reach that controller. */
  default Channel channel() {
    return Channel.OUT_OF_BAND;
  }

  /** Present if every switch is also an IP router. */
  default Optional<OspfTimers> ospf() {
    return Optional.empty();
  }

  /** Whether a switch has both Open vSwitch and a router, which its agent joins. */
  default boolean hasHybridNodes() {
    return controller().isPresent() && ospf().isPresent();
  }

  /** Present if each switch has a node agent. */
  default Optional<Agents> agents() {
    return Optional.empty();
  }

  default boolean agentsAreTold(Agents.Input input) {
    return agents().filter(agents -> agents.inputs().contains(input)).isPresent();
  }

  /** Whether the agents report their nodes' load to the controller. */
  default boolean hasTelemetry() {
    return agentsAreTold(Agents.Input.RADIOS);
  }

  /** Present if every flow travels in GTP-U, and the controller is told of its session. */
  default Optional<MobileCore> mobileCore() {
    return Optional.empty();
  }

  /** Present if hosts are tenants' entities in isolated segments. */
  default Optional<Slices> slices() {
    return Optional.empty();
  }

  /** Present if the switches themselves watch the links between them. */
  default Optional<Bfd> bfd() {
    return Optional.empty();
  }

  /** Present if the controller is a tree of them, over regions. */
  default Optional<CellularWan> wan() {
    return Optional.empty();
  }

  /** The figures that this mode adds to a run's. */
  default List<Tally> tallies() {
    return List.of();
  }
}
