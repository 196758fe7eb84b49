package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.wire.Direction;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import java.util.List;

/**
 * A pair of veth devices, from a node's port to the wire.
 *
 * @param wireIndex the interface index of the wire's device
 */
public record CableEnd(Endpoint port, int mtu, String wireDevice, int wireIndex) {
  /**
   * The kernel reports a veth's carrier at once only if its index differs from its peer's, and
   * otherwise up to a second late. Nodes number their devices from 1, so the wire's start well
   * above.
   */
  private static final int FIRST_WIRE_INDEX = 100_000;

  public static List<CableEnd> of(Plan plan) {
    return plan.links().stream()
        .flatMap(link -> Direction.of(link).stream())
        .map(
            end ->
                new CableEnd(
                    end.sender(),
                    Links.planned(end.link()).deviceMtu() + end.link().headroom(),
                    end.entry(),
                    FIRST_WIRE_INDEX + end.id()))
        .toList();
  }
}
