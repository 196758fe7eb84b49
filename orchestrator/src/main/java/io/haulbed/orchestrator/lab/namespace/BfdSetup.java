package io.haulbed.orchestrator.lab.namespace;

import java.util.List;

/**
 * Turns on Open vSwitch's BFD. A port whose session is down counts as dead in fast-failover groups.
 */
final class BfdSetup {
  private BfdSetup() {}

  /** Steps of the ovs-vsctl transaction that makes the bridge. */
  static List<String> steps(SwitchPorts ports) {
    return ports.bfd().stream()
        .flatMap(
            bfd ->
                ports.trunks().stream()
                    .map(
                        port ->
                            "set Interface "
                                + port.device()
                                + " bfd:enable=true bfd:min_tx="
                                + bfd.interval().toMillis()
                                + " bfd:min_rx="
                                + bfd.interval().toMillis()
                                + " bfd:mult="
                                + bfd.misses()))
        .toList();
  }
}
