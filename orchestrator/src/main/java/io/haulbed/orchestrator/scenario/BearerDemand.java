package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a flow asks of its bearer in mode {@code softmow}. A limit that is null does not apply.
 *
 * @param address where its receiver is on the Internet; null if it is at its own host's port
 * @param global whether only the root's path will do
 */
public record BearerDemand(
    @Nullable HostAddress address,
    @Nullable Integer maxHops,
    @Nullable Duration maxLatency,
    Rate rate,
    List<String> chain,
    boolean global) {
  public static final BearerDemand ANY =
      new BearerDemand(null, null, null, new Rate(0), List.of(), false);
}
