package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Mode {@code mesh-te}: agents report channel and CPU load, and the controller moves flows away
 * from both.
 *
 * @param policyArguments the controller's flags for its polling and its policies
 */
public record MeshTeControl(
    Discovery discovery,
    Channel channel,
    Duration samplePeriod,
    int bufferedSamples,
    List<String> policyArguments)
    implements Control {
  @Override
  public String mode() {
    return "mesh-te";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(
        Stream.concat(Stream.of("--mode", mode()), policyArguments.stream())
            .toArray(String[]::new));
  }

  @Override
  public Optional<List<String>> agents() {
    return Optional.of(
        List.of(
            "--role", "telemetry",
            "--sample-ms", Long.toString(samplePeriod.toMillis()),
            "--buffer", Integer.toString(bufferedSamples)));
  }

  @Override
  public boolean hasTelemetry() {
    return true;
  }

  @Override
  public List<Tally> tallies() {
    return List.of(
        new Tally("load-moves", "decision", Map.of("policy", "load", "moved", true)),
        new Tally("cpu-moves", "decision", Map.of("policy", "cpu", "moved", true)));
  }
}
