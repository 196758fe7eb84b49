package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a flow travels in GTP-U. The planner chooses a TEID that is null.
 *
 * @param handovers in order of time
 * @param declined whether it has no tunnel even in a mode that gives every flow one
 * @param bearer takes the tunnel's place in mode {@code softmow}
 */
public record Gtp(
    @Nullable Long teid,
    @Nullable Long reverseTeid,
    List<Handover> handovers,
    boolean declined,
    @Nullable BearerDemand bearer) {
  public static final Gtp DECLINED = new Gtp(null, null, List.of(), true, null);

  public static final long LARGEST_TEID = 0xffff_ffffL;

  /** From then on the tunnel runs between these hosts. The flow's programs stay where they are. */
  public record Handover(Duration at, String from, String to) {}
}
