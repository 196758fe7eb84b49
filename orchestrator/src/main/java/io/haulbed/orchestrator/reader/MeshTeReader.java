package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.MeshTeControl;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.Ratio;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Reads the settings of mode {@code mesh-te}. Thresholds and sampling default to the paper's. */
final class MeshTeReader {
  private final Duration samplePeriod;
  private final int bufferedSamples;
  private final List<String> arguments = new ArrayList<>();
  private final Fields fields;

  MeshTeReader(Fields fields, Radios radios, Problems problems) {
    this.fields = fields;
    samplePeriod = fields.optional("sample-period", MeshTeReader::period, Duration.ofSeconds(2));
    bufferedSamples = fields.optional("buffered-samples", MeshTeReader::count, 8);
    Duration poll =
        fields.optional(
            "poll", MeshTeReader::period, samplePeriod.multipliedBy(Math.min(2, bufferedSamples)));
    Duration buffered = samplePeriod.multipliedBy(bufferedSamples);
    if (poll.compareTo(buffered) > 0) {
      problems.warn(
          fields.position("poll"),
          "the agents buffer "
              + Quantities.format(buffered)
              + " of samples, so a longer 'poll' loses some");
    }
    pass("poll-ms", poll.toMillis());
    pass("average-samples", fields.optional("average-samples", MeshTeReader::count, 8));
    passChoice("bootstrap", "wcett", "hop-count");
    passChoice("move-if", "improves", "relieves");
    passPercentage("load-threshold", 0.15);
    passPercentage("min-gain", 0.03);
    if (passPercentage("cpu-threshold", 0.8) <= passPercentage("cpu-margin", 0.1)) {
      problems.add(
          fields.position(fields.has("cpu-margin") ? "cpu-margin" : "cpu-threshold"),
          "'cpu-margin' (10% unless given) must be below 'cpu-threshold'");
    }
    pass("paths", fields.optional("paths", MeshTeReader::count, 20));
    pass(
        "wcett-beta",
        fields.optional(
            "wcett-beta",
            value -> Units.decimal(value, "a number such as 0.5", Map.of("", 1.0), 0, 1, ""),
            0.5));
    pass(
        "interference-hops",
        fields.optional("interference-hops", RadioReader::hops, radios.interferenceHops()));
  }

  Control control(Discovery discovery, Channel channel) {
    return new MeshTeControl(
        discovery, channel, samplePeriod, bufferedSamples, List.copyOf(arguments));
  }

  private void pass(String flag, Object value) {
    arguments.addAll(List.of("--" + flag, value.toString()));
  }

  /** The first choice is the default. */
  private void passChoice(String key, String... choices) {
    pass(
        key,
        fields.optional(key, value -> Values.choice(value, "rule", List.of(choices)), choices[0]));
  }

  private double passPercentage(String key, double fallback) {
    double share = fields.optional(key, Units::ratio, new Ratio(fallback)).value();
    pass(key, BigDecimal.valueOf(share).movePointRight(2).toPlainString());
    return share;
  }

  private static Duration period(Value value) {
    return Units.wholeMilliseconds(value, Duration.ofMillis(250), Duration.ofMinutes(10));
  }

  private static int count(Value value) {
    return Values.integer(value, 1, 100);
  }
}
