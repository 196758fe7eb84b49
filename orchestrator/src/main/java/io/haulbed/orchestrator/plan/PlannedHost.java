package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.Application;
import io.haulbed.orchestrator.scenario.NodeKind;
import org.jspecify.annotations.Nullable;

/**
 * A host. It has at most one link, on {@code eth0}.
 *
 * @param ip dotted IPv4, without the prefix length
 * @param subnet the network of that address, such as {@code 10.0.0.0/8}
 * @param application null unless it names an image
 */
public record PlannedHost(
    String name,
    String ip,
    int prefixLength,
    String subnet,
    String mac,
    @Nullable Application application)
    implements PlannedNode {
  @Override
  public NodeKind kind() {
    return NodeKind.HOST;
  }
}
