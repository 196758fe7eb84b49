package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.WifiChannels;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Rate;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads the quantities of the radio model. */
final class RadioUnits {
  private static final double MAX_METRES = 1_000_000;
  private static final Map<String, Double> LENGTHS = Map.of("m", 1.0, "km", 1000.0);

  /** No other unit is in use for a coordinate, so it may be left out. */
  private static final Map<String, Double> COORDINATES = Map.of("", 1.0, "m", 1.0, "km", 1000.0);

  private static final Rate MIN_PHY_RATE = new Rate(1_000_000);

  private RadioUnits() {}

  static int channel(Value value) {
    String expected = "a Wi-Fi channel: " + WifiChannels.DESCRIPTION;
    String text = Values.text(value, expected).strip();
    if (!text.matches("\\d{1,3}") || !WifiChannels.exists(Integer.parseInt(text))) {
      throw Values.unexpected(value, expected);
    }
    return Integer.parseInt(text);
  }

  /** A list of different channels, or one alone. */
  static List<Integer> channels(Value value) {
    List<Integer> channels = Values.oneOrMore(value).stream().map(RadioUnits::channel).toList();
    if (channels.isEmpty()) {
      throw Values.unexpected(value, "channels such as [11, 48]");
    }
    if (Set.copyOf(channels).size() < channels.size()) {
      throw value.invalid("a channel is repeated; a node has one radio per channel");
    }
    return channels;
  }

  static Rate phyRate(Value value) {
    return Units.rate(value, MIN_PHY_RATE);
  }

  static double distance(Value value) {
    return Units.decimal(value, "a distance such as 100m", LENGTHS, 1, MAX_METRES, "m");
  }

  static Place place(Value value) {
    if (!(value instanceof Value.Sequence pair) || pair.items().size() != 2) {
      throw Values.unexpected(value, "two coordinates such as [100m, 0m]");
    }
    return new Place(coordinate(pair.items().get(0)), coordinate(pair.items().get(1)));
  }

  static double speed(Value value) {
    Map<String, Double> units = Map.of("m/s", 1.0, "km/h", 1 / 3.6);
    return Units.decimal(value, "a speed such as 1.5m/s or 30km/h", units, 0.01, 10_000, "m/s");
  }

  static double power(Value value, double min, double max) {
    String expected = "a power such as " + (max > 0 ? "20dBm" : "-60dBm");
    return Units.decimal(value, expected, Map.of("dbm", 1.0), min, max, "dBm");
  }

  private static double coordinate(Value value) {
    return Units.decimal(
        value, "a coordinate such as 100m", COORDINATES, -MAX_METRES, MAX_METRES, "m");
  }
}
