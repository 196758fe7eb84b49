package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a flow travels in GTP-U. The planner chooses a TEID that is null.
 *
 * @param handovers in order of time
 */
public record Gtp(@Nullable Long teid, @Nullable Long reverseTeid, List<Handover> handovers) {
  /** The flow has a tunnel only if the mode gives every flow one. */
  public static final Gtp UNSET = new Gtp(null, null, List.of());

  public static final long LARGEST_TEID = 0xffff_ffffL;

  /** From then on the tunnel runs between these hosts. The flow's programs stay where they are. */
  public record Handover(Duration at, String from, String to) {}
}
