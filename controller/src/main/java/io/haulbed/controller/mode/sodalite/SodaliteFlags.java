package io.haulbed.controller.mode.sodalite;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.allocation.Policy;
import io.haulbed.controller.core.FlagChecks;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.mesh.Airtime;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.meshview.MeshFlags;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The mode's settings. */
public final class SodaliteFlags {
  final MeshFlags mesh;

  @Option(
      names = "--policy",
      paramLabel = "POLICY",
      description = "sodalite: sequential or joint, or the baselines wcett and shortest.")
  String policy = "sequential";

  @Option(
      names = "--gamma",
      paramLabel = "WEIGHT",
      description = "sodalite: the joint policy's weight of utilization against similarity.")
  double gamma = 0.8;

  @Option(
      names = "--lambda",
      paramLabel = "WEIGHT",
      description = "sodalite: the weight of shared interfaces against shared nodes.")
  double lambda = 0.5;

  @Option(
      names = "--assumed-rate",
      paramLabel = "BIT/S",
      description = "sodalite: a new flow's load while no other has been measured.")
  long assumedRate = 1_000_000;

  @Option(
      names = "--header-bits",
      paramLabel = "N",
      description = "sodalite: what a frame carries on the air beyond its own bits.")
  double headerBits = Airtime.WIFI.headerBits();

  @Option(
      names = "--access-us",
      paramLabel = "N",
      description = "sodalite: the airtime that a frame takes at any rate.")
  double accessMicros = Airtime.WIFI.accessSeconds() * 1e6;

  @Option(
      names = "--replan-after-ms",
      paramLabel = "N",
      description =
          "sodalite: how long a flow stays on its backup path before it is planned again.")
  int replanAfterMillis = 250;

  @Option(
      names = "--on-break",
      paramLabel = "RULE",
      description = "sodalite: reallocate both paths then, or adopt the backup as main path.")
  String onBreak = "reallocate";

  public SodaliteFlags(MeshFlags mesh) {
    this.mesh = mesh;
  }

  /** Checks the flags, and returns what builds the mode. */
  public Function<Network, Mode> factory() {
    mesh.check();
    FlagChecks.choice("--policy", policy, "sequential", "joint", "wcett", "shortest");
    FlagChecks.choice("--on-break", onBreak, "reallocate", "adopt");
    FlagChecks.range("--gamma", gamma, 0, 1);
    FlagChecks.range("--lambda", lambda, 0, 1);
    FlagChecks.range("--header-bits", headerBits, 0, 100_000);
    FlagChecks.range("--access-us", accessMicros, 0, 100_000);
    checkArgument(assumedRate >= 0, "--assumed-rate must not be negative");
    checkArgument(replanAfterMillis >= 0, "--replan-after-ms must not be negative");
    return network -> new SodaliteMode(network, this, mesh.collector(network));
  }

  Policy policy() {
    return new Policy(
        Policy.Rule.valueOf(policy.toUpperCase(Locale.ROOT)), mesh.paths, gamma, lambda);
  }

  /** A wire can break too, so paths that differ only in their wires are all candidates. */
  PathSearch search(List<MeshLink> links) {
    Airtime airtime = new Airtime(headerBits, accessMicros / 1e6);
    return new PathSearch(
        new MeshModel(links, airtime, mesh.interferenceHops(1), MeshModel.Wires.EVERY_WAY),
        mesh.beta);
  }

  double loadThreshold() {
    return mesh.loadThreshold(60);
  }

  boolean adoptsBackup() {
    return onBreak.equals("adopt");
  }
}
