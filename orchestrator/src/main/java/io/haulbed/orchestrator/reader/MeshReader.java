package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Radios;
import java.time.Duration;

/** Reads the settings that the modes on the mesh model share. Sampling defaults to the paper's. */
final class MeshReader {
  final ModeFlags controller;
  final ModeFlags agents;

  MeshReader(Fields fields, Radios radios, Problems problems) {
    controller = new ModeFlags(fields);
    agents = new ModeFlags(fields);
    Duration samplePeriod =
        fields.optional("sample-period", MeshReader::period, Duration.ofSeconds(2));
    int bufferedSamples =
        fields.optional("buffered-samples", value -> Values.integer(value, 1, 100), 8);
    Duration poll =
        fields.optional(
            "poll", MeshReader::period, samplePeriod.multipliedBy(Math.min(2, bufferedSamples)));
    Duration buffered = samplePeriod.multipliedBy(bufferedSamples);
    if (poll.compareTo(buffered) > 0) {
      problems.warn(
          fields.position("poll"),
          "the agents buffer "
              + Quantities.format(buffered)
              + " of samples, so a longer 'poll' loses some");
    }
    agents.pass("sample-ms", samplePeriod.toMillis());
    agents.pass("buffer", bufferedSamples);
    controller.pass("poll-ms", poll.toMillis());
    controller.passInteger("average-samples", 1, 100, 8);
    controller.passInteger("paths", 1, 100, 20);
    controller.passWeight("wcett-beta", 0.5);
    controller.pass(
        "interference-hops",
        fields.optional("interference-hops", RadioReader::hops, radios.interferenceHops()));
    // Each mode has its own default.
    if (fields.has("load-threshold")) {
      controller.passPercentage("load-threshold", 0);
    }
  }

  private static Duration period(Value value) {
    return Units.wholeMilliseconds(value, Duration.ofMillis(250), Duration.ofMinutes(10));
  }
}
