package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Quantities;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The run's duration: as given, or else long enough for every flow and event. */
final class RunLength {
  static final Duration MIN = Duration.ofMillis(100);

  private static final Duration AFTER_LAST_START = Duration.ofSeconds(1);
  private static final Duration FOR_OPEN_FLOWS = Duration.ofSeconds(10);

  private final @Nullable Duration given;
  private final Problems problems;
  private Duration needed = Duration.ZERO;

  RunLength(Fields root, Problems problems) {
    this.given = root.optional("duration", value -> Units.time(value, MIN, Limits.RUN_TIME));
    this.problems = problems;
  }

  Duration duration() {
    return given != null ? given : needed.isZero() ? AFTER_LAST_START : needed;
  }

  /** Makes room for something that happens at a time, or reports that it comes too late. */
  void includeEvent(Duration at, String what, Position position) {
    Duration end = requireNonNullElse(given, Limits.RUN_TIME);
    if (at.compareTo(end) > 0) {
      problems.add(
          position,
          what
              + " comes after the run's "
              + (given == null ? "longest " : "")
              + "duration of "
              + Quantities.format(end));
    } else {
      allowFor(at);
    }
  }

  boolean hasRoomFor(Duration at) {
    return at.compareTo(requireNonNullElse(given, Limits.RUN_TIME)) <= 0;
  }

  /** Makes room for something that a given duration may cut off. */
  void allowFor(Duration at) {
    extendTo(at.plus(AFTER_LAST_START));
  }

  /** Makes room for a flow. With no length it runs to the end. */
  void includeFlow(Duration start, @Nullable Duration length, Fields flow) {
    Duration end = requireNonNullElse(given, Limits.RUN_TIME);
    if (start.compareTo(end) >= 0) {
      problems.add(
          flow.position("start"),
          "the flow starts at "
              + Quantities.format(start)
              + ", but the run's duration is "
              + Quantities.format(end));
    } else if (length == null) {
      allowFor(start);
      extendTo(FOR_OPEN_FLOWS);
    } else {
      if (start.plus(length).compareTo(end) > 0) {
        problems.warn(
            flow.position("for"),
            "the flow is cut from "
                + Quantities.format(length)
                + " to "
                + Quantities.format(end.minus(start))
                + ", to end with the run");
      }
      extendTo(start.plus(length));
    }
  }

  private void extendTo(Duration time) {
    if (time.compareTo(needed) > 0) {
      needed = time.compareTo(Limits.RUN_TIME) > 0 ? Limits.RUN_TIME : time;
    }
  }
}
