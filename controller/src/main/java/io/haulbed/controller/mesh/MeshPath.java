package io.haulbed.controller.mesh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A way through one {@link MeshModel}. It has no links if it ends where it starts. */
public final class MeshPath {
  /** Indices into the model's links. */
  final int[] links;

  private final MeshModel model;
  private final long source;

  MeshPath(MeshModel model, long source, int[] links) {
    this.model = model;
    this.source = source;
    this.links = links;
  }

  public long source() {
    return source;
  }

  public long target() {
    return links.length == 0 ? source : model.links().get(links[links.length - 1]).receiver();
  }

  public List<MeshLink> links() {
    return Arrays.stream(links).mapToObj(model.links()::get).toList();
  }

  public List<Long> nodes() {
    List<Long> nodes = new ArrayList<>(List.of(source));
    links().forEach(link -> nodes.add(link.receiver()));
    return nodes;
  }

  /** Whether the node is on the path, other than at its ends. */
  public boolean isRelayedBy(long node) {
    for (int i = 1; i < links.length; i++) {
      if (model.links().get(links[i]).origin() == node) {
        return true;
      }
    }
    return false;
  }

  /** In seconds: the sum of all ETTs, weighed against the sum on the most used channel. */
  public double wcett(double beta) {
    long total = 0;
    long busiest = 0;
    long[] byChannel = new long[model.channelCount];
    for (int link : links) {
      total += model.ett[link];
      if (model.channel[link] != MeshModel.WIRED) {
        byChannel[model.channel[link]] += model.ett[link];
        busiest = Math.max(busiest, byChannel[model.channel[link]]);
      }
    }
    return wcett(beta, total, busiest) / MeshModel.TICKS_PER_SECOND;
  }

  static double wcett(double beta, long total, long busiestChannel) {
    return (1 - beta) * (double) total + beta * (double) busiestChannel;
  }

  @Override
  public String toString() {
    return links().toString();
  }
}
