package io.haulbed.controller.mode.meshte;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.mesh.CpuPolicy;
import io.haulbed.controller.mesh.LoadPolicy;
import io.haulbed.controller.telemetry.Collector;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The mode's settings. */
public final class MeshTeFlags {
  private static final int MOST_PATHS = 1000;

  @Option(
      names = "--bootstrap",
      paramLabel = "METRIC",
      description = "mesh-te: a flow's first path, by wcett or hop-count.")
  String bootstrap = "wcett";

  @Option(
      names = "--poll-ms",
      paramLabel = "N",
      description = "mesh-te: time between polls of the node agents.")
  int pollMillis = 4000;

  @Option(
      names = "--average-samples",
      paramLabel = "N",
      description = "mesh-te: samples in a moving average.")
  int averageSamples = 8;

  @Option(
      names = "--load-threshold",
      paramLabel = "PERCENT",
      description = "mesh-te: utilization above which a link is congested.")
  double loadThreshold = 15;

  @Option(
      names = "--min-gain",
      paramLabel = "POINTS",
      description = "mesh-te: how far a move must lower the peak utilization.")
  double minGain = 3;

  @Option(
      names = "--move-if",
      paramLabel = "RULE",
      description = "mesh-te: improves needs only the gain; relieves must end the congestion too.")
  String moveIf = "improves";

  @Option(
      names = "--cpu-threshold",
      paramLabel = "PERCENT",
      description = "mesh-te: CPU load above which a node is avoided.")
  double cpuThreshold = 80;

  @Option(
      names = "--cpu-margin",
      paramLabel = "POINTS",
      description = "mesh-te: how far below the threshold that load must fall again.")
  double cpuMargin = 10;

  @Option(names = "--paths", paramLabel = "K", description = "mesh-te: candidate paths per flow.")
  int paths = 20;

  @Option(
      names = "--wcett-beta",
      paramLabel = "BETA",
      description = "mesh-te: weight of the most used channel in WCETT.")
  double beta = 0.5;

  @Option(
      names = "--interference-hops",
      paramLabel = "N",
      description = "mesh-te: how many radio hops a transmission reaches.")
  int interferenceHops = 2;

  /** Checks the flags, and returns what builds the mode. */
  public Function<Network, Mode> factory() {
    checkChoice("--bootstrap", bootstrap, "wcett", "hop-count");
    checkChoice("--move-if", moveIf, "improves", "relieves");
    checkArgument(pollMillis > 0, "--poll-ms must be positive");
    checkArgument(averageSamples > 0, "--average-samples must be positive");
    checkArgument(interferenceHops >= 0, "--interference-hops must not be negative");
    checkRange("--load-threshold", loadThreshold, 0, 100);
    checkRange("--min-gain", minGain, 0, 100);
    checkRange("--cpu-threshold", cpuThreshold, 0, 100);
    checkRange("--cpu-margin", cpuMargin, 0, 100);
    checkArgument(cpuMargin < cpuThreshold, "--cpu-margin must be less than --cpu-threshold");
    checkRange("--paths", paths, 1, MOST_PATHS);
    checkRange("--wcett-beta", beta, 0, 1);
    return network ->
        MeshTeMode.create(
            network,
            this,
            new Collector(
                network.scheduler(),
                network.journal(),
                Duration.ofMillis(pollMillis),
                averageSamples));
  }

  boolean bootstrapsByHopCount() {
    return bootstrap.equals("hop-count");
  }

  LoadPolicy loadPolicy() {
    return new LoadPolicy(loadThreshold / 100, minGain / 100, moveIf.equals("relieves"), paths);
  }

  CpuPolicy newCpuPolicy() {
    return new CpuPolicy(cpuThreshold / 100, cpuMargin / 100, paths);
  }

  private static void checkChoice(String flag, String value, String... choices) {
    checkArgument(
        List.of(choices).contains(value),
        "%s must be %s, not '%s'",
        flag,
        String.join(" or ", choices),
        value);
  }

  private static void checkRange(String flag, double value, int least, int most) {
    checkArgument(value >= least && value <= most, "%s must be from %s to %s", flag, least, most);
  }
}
