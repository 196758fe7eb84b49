package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;

/**
 * Changes to a link over time.
 *
 * @param rows in strictly rising order of time
 * @param loops whether it starts again after its last row; if so, it has two rows or more
 */
public record Trace(List<Row> rows, boolean loops) {
  /** The trace of a profile whose values stay as they are. */
  public static final Trace STEADY = new Trace(List.of(), false);

  /** A change, timed from the start of the trace. */
  public record Row(Duration at, LinkChange change) {}

  /** What the trace sets at the moment it starts. */
  public LinkChange start() {
    return !rows.isEmpty() && rows.get(0).at().isZero() ? rows.get(0).change() : LinkChange.NONE;
  }

  boolean hasRadioValues() {
    return rows.stream().anyMatch(row -> row.change().hasRadioValues());
  }

  /** The length of one round of a loop: the last row holds as long as the row before it. */
  public Duration period() {
    Duration last = rows.get(rows.size() - 1).at();
    return last.plus(last.minus(rows.get(rows.size() - 2).at()));
  }
}
