package io.haulbed.controller.meshview;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.core.FlagChecks;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.telemetry.Collector;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The settings that the modes on the mesh model share. */
public final class MeshFlags {
  private static final int MOST_PATHS = 1000;

  @Option(
      names = "--poll-ms",
      paramLabel = "N",
      description = "mesh-te, sodalite: time between polls of the node agents.")
  public int pollMillis = 4000;

  @Option(
      names = "--average-samples",
      paramLabel = "N",
      description = "mesh-te, sodalite: samples in a moving average.")
  public int averageSamples = 8;

  @Option(
      names = "--load-threshold",
      paramLabel = "PERCENT",
      description = "mesh-te (15), sodalite (60): utilization above which a link is congested.")
  public @Nullable Double loadThreshold;

  @Option(
      names = "--paths",
      paramLabel = "K",
      description = "mesh-te, sodalite: candidate paths per flow.")
  public int paths = 20;

  @Option(
      names = "--wcett-beta",
      paramLabel = "BETA",
      description = "mesh-te, sodalite: weight of the most used channel in WCETT.")
  public double beta = 0.5;

  @Option(
      names = "--interference-hops",
      paramLabel = "N",
      description = "mesh-te (2), sodalite (1): how many radio hops a transmission reaches.")
  public @Nullable Integer interferenceHops;

  /** Throws {@link IllegalArgumentException} for a wrong flag. */
  public void check() {
    checkArgument(pollMillis > 0, "--poll-ms must be positive");
    checkArgument(averageSamples > 0, "--average-samples must be positive");
    checkArgument(interferenceHops(0) >= 0, "--interference-hops must not be negative");
    FlagChecks.range("--load-threshold", requireNonNullElse(loadThreshold, 0.0), 0, 100);
    FlagChecks.range("--paths", paths, 1, MOST_PATHS);
    FlagChecks.range("--wcett-beta", beta, 0, 1);
  }

  /** As a share; the mode's default is in percent. */
  public double loadThreshold(double byDefault) {
    return requireNonNullElse(loadThreshold, byDefault) / 100;
  }

  public int interferenceHops(int byDefault) {
    return requireNonNullElse(interferenceHops, byDefault);
  }

  public Collector collector(Network network) {
    return new Collector(
        network.scheduler(), network.journal(), Duration.ofMillis(pollMillis), averageSamples);
  }
}
