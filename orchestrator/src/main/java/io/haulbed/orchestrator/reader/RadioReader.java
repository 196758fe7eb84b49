package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Propagation;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.radio.Track;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Radios;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/** Reads {@code radio:}, and the movements that decide which radio links there are. */
final class RadioReader {
  private static final String TGN_E = "tgn-e";
  private static final double LOG_DISTANCE_EXPONENT = 3;

  private final Fields fields;
  private final Fields root;
  private final Network network;
  private final Problems problems;

  RadioReader(Fields root, Network network, Problems problems) {
    this.root = root;
    this.fields = root.section("radio", Section.RADIO);
    this.network = network;
    this.problems = problems;
  }

  static int hops(Value value) {
    return Values.integer(value, 1, Limits.NODES);
  }

  boolean derivesLinks() {
    return fields.optional("derive-links", Values::flag, true);
  }

  Radios read(long seed) {
    int failures = problems.failures();
    Radios radios =
        new Radios(
            fields.optional(
                "interference-hops", RadioReader::hops, Radios.DEFAULT_INTERFERENCE_HOPS),
            new Terrain(propagation(), tracks(), seed));
    if (problems.failures() > failures) {
      network.linksFailed();
    }
    return radios;
  }

  private Propagation propagation() {
    boolean tgn =
        fields
            .optional(
                "path-loss",
                value -> Values.choice(value, "model", List.of(TGN_E, "log-distance")),
                TGN_E)
            .equals(TGN_E);
    return new Propagation(
        tgn ? Propagation.TGN_E_BREAKPOINT : 1,
        fields.optional(
            "exponent",
            value -> Units.decimal(value, "a number such as 3.5", Map.of("", 1.0), 1, 8, ""),
            tgn ? Propagation.TGN_E_EXPONENT : LOG_DISTANCE_EXPONENT),
        fields.optional("tx-power", value -> RadioUnits.power(value, -30, 60), 20.0),
        fields.optional(
            "noise-figure",
            value -> Units.decimal(value, "a figure such as 7dB", Map.of("db", 1.0), 0, 40, "dB"),
            7.0),
        fields.optional("width", RadioReader::width, 40),
        fields.optional("streams", value -> Values.integer(value, 1, 4), 1),
        fields.optional("range", RadioUnits::distance, network.sites().defaultRange()),
        fields.optional("shadowing", Values::flag, false));
  }

  private static int width(Value value) {
    String expected = "20MHz or 40MHz";
    double megahertz = Units.decimal(value, expected, Map.of("mhz", 1.0), 20, 40, "MHz");
    if (megahertz != 20 && megahertz != 40) {
      throw Values.unexpected(value, expected);
    }
    return (int) megahertz;
  }

  /** Events can name links, so the moves among them are read ahead of the rest. */
  private Map<String, Track> tracks() {
    record Timed(Duration at, Effect.Move move) {}
    List<Timed> moves = new ArrayList<>();
    if (root.value("events") instanceof Value.Sequence events) {
      for (Value entry : events.items()) {
        if (entry instanceof Value.Mapping keys && keys.get("move") != null) {
          problems.succeeds(
              () -> {
                Fields event = Fields.of(entry, Section.EVENT, problems);
                Effect.Move move = RadioEvents.move(event, network);
                moves.add(new Timed(Problems.need(event.optional("at", Units::time)), move));
              });
        }
      }
    }
    Map<String, Track> tracks = network.sites().standing();
    if (moves.stream().mapToLong(each -> each.move().waypoints().size()).sum() > Limits.WAYPOINTS) {
      problems.add(
          root.position("events"),
          "the moves have more than the limit of " + Limits.WAYPOINTS + " waypoints");
      return tracks;
    }
    moves.sort(Comparator.comparing(Timed::at));
    for (Timed timed : moves) {
      Effect.Move move = timed.move();
      tracks.computeIfPresent(
          move.node(),
          (node, track) -> track.thenMoving(timed.at(), move.waypoints(), move.metresPerSecond()));
    }
    return tracks;
  }
}
