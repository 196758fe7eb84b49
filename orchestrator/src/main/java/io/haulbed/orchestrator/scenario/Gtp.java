package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a flow travels in GTP-U. The planner chooses a TEID that is null.
 *
 * @param handovers in order of time
 * @param declined whether it has no tunnel even in a mode that gives every flow one
 */
public record Gtp(
    @Nullable Long teid, @Nullable Long reverseTeid, List<Handover> handovers, boolean declined) {
  public static final Gtp DECLINED = new Gtp(null, null, List.of(), true);

  public static final long LARGEST_TEID = 0xffff_ffffL;

  /** From then on the tunnel runs between these hosts. The flow's programs stay where they are. */
  public record Handover(Duration at, String from, String to) {}
}
