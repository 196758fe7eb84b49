package io.haulbed.controller.mode.meshte;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.controller.core.FlagChecks;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.mesh.Airtime;
import io.haulbed.controller.mesh.CpuPolicy;
import io.haulbed.controller.mesh.LoadPolicy;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.meshview.MeshFlags;
import java.util.List;
import java.util.function.Function;
import picocli.CommandLine.Option;

/** The mode's settings. */
public final class MeshTeFlags {
  final MeshFlags mesh;

  @Option(
      names = "--bootstrap",
      paramLabel = "METRIC",
      description = "mesh-te: a flow's first path, by wcett or hop-count.")
  String bootstrap = "wcett";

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

  public MeshTeFlags(MeshFlags mesh) {
    this.mesh = mesh;
  }

  /** Checks the flags, and returns what builds the mode. */
  public Function<Network, Mode> factory() {
    mesh.check();
    FlagChecks.choice("--bootstrap", bootstrap, "wcett", "hop-count");
    FlagChecks.choice("--move-if", moveIf, "improves", "relieves");
    FlagChecks.range("--min-gain", minGain, 0, 100);
    FlagChecks.range("--cpu-threshold", cpuThreshold, 0, 100);
    FlagChecks.range("--cpu-margin", cpuMargin, 0, 100);
    checkArgument(cpuMargin < cpuThreshold, "--cpu-margin must be less than --cpu-threshold");
    return network -> MeshTeMode.create(network, this, mesh.collector(network));
  }

  public PathSearch search(List<MeshLink> links) {
    return new PathSearch(new MeshModel(links, Airtime.WIFI, mesh.interferenceHops(2)), mesh.beta);
  }

  boolean bootstrapsByHopCount() {
    return bootstrap.equals("hop-count");
  }

  LoadPolicy loadPolicy() {
    return new LoadPolicy(
        mesh.loadThreshold(15), minGain / 100, moveIf.equals("relieves"), mesh.paths);
  }

  CpuPolicy newCpuPolicy() {
    return new CpuPolicy(cpuThreshold / 100, cpuMargin / 100, mesh.paths);
  }
}
