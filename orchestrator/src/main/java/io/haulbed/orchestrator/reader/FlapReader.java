package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Position;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads an event's {@code flap}. */
final class FlapReader {
  private static final Duration MIN_TIME = Duration.ofMillis(1);

  private final List<LinkReference> linksBetweenSwitches;
  private final RunLength runLength;
  private final Problems problems;
  private long flaps;

  FlapReader(List<LinkReference> linksBetweenSwitches, RunLength runLength, Problems problems) {
    this.linksBetweenSwitches = linksBetweenSwitches;
    this.runLength = runLength;
    this.problems = problems;
  }

  /** One event whose links the planner draws, or with {@code count: all} each link's own two. */
  List<Event> read(Fields event, @Nullable Duration at) {
    Fields fields =
        Problems.need(event.optional("flap", value -> Fields.of(value, Section.FLAP, problems)));
    Function<Value, Duration> time = value -> Units.time(value, MIN_TIME, Limits.RUN_TIME);
    fields.require("count");
    boolean inTurn = fields.optional("count", value -> Units.isWord(value, "all"), false);
    int count =
        inTurn
            ? linksBetweenSwitches.size()
            : fields.optional("count", value -> Values.integer(value, 0, Limits.FLAPS), 0);
    if (count > 1) {
      fields.require("every");
    }
    if (flaps <= Limits.FLAPS && flaps + count > Limits.FLAPS) {
      problems.add(
          fields.position("count"),
          "the events have more than the limit of " + Limits.FLAPS + " flaps");
    }
    flaps += count;
    boolean silent =
        fields.optional("silent", Values::flag, event.optional("silent", Values::flag, false));
    Effect.Flap flap =
        new Effect.Flap(
            count,
            fields.optional("every", time, Duration.ZERO),
            fields.optional("down-for", time),
            silent);
    if (at != null && count > 0) {
      Duration last = at.plus(flap.span());
      if (!flap.span().isZero()) {
        runLength.includeEvent(last, "the last of " + count + " flaps", fields.position("count"));
      }
      runLength.allowFor(last.plus(requireNonNullElse(flap.downFor(), Duration.ZERO)));
    }
    if (inTurn) {
      fields.requireFor("count: all", "{count: all, every: 2s, down-for: 1s}", "down-for");
      return eachInTurn(flap, Problems.need(at), event.position());
    }
    return List.of(new Event(Problems.need(at), flap, event.position()));
  }

  private List<Event> eachInTurn(Effect.Flap flap, Duration first, Position position) {
    List<Event> events = new ArrayList<>();
    Duration at = first;
    for (LinkReference link : linksBetweenSwitches) {
      events.add(new Event(at, new Effect.Break(List.of(link), flap.silent()), position));
      Duration back = at.plus(Problems.need(flap.downFor()));
      if (runLength.hasRoomFor(back)) {
        events.add(new Event(back, new Effect.Restore(List.of(link)), position));
      }
      at = at.plus(flap.every());
    }
    return events;
  }
}
