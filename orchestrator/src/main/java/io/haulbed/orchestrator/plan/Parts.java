package io.haulbed.orchestrator.plan;

import java.util.stream.Collectors;
import org.jgrapht.alg.util.UnionFind;

/** The connected parts of a plan's network at the start. */
public final class Parts {
  private final UnionFind<String> parts;

  public Parts(Plan plan) {
    parts =
        new UnionFind<>(plan.nodes().stream().map(PlannedNode::name).collect(Collectors.toSet()));
    plan.links().stream()
        .filter(PlannedLink::inRange)
        .forEach(link -> parts.union(link.a().node(), link.b().node()));
  }

  /** A name that all nodes of the same part share. */
  public String of(String node) {
    return parts.find(node);
  }
}
