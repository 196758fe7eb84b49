package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.Capture;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.scenario.UniqueNames;
import java.util.ArrayList;
import java.util.List;

/** Decides every address, port and event time of a run. The same scenario gives the same plan. */
public final class Planner {
  private Planner() {}

  /**
   * Plans a scenario.
   *
   * @throws InvalidInputException if a flap finds no link to break, or the events are too many
   */
  public static Plan plan(Scenario scenario) {
    List<PlannedNode> nodes = NodePlanner.plan(scenario.nodes());
    List<PlannedLink> links = LinkPlanner.plan(scenario);
    LinkGraph graph = new LinkGraph(nodes, links);
    List<PlannedEvent> events = new EventPlanner(scenario, links, graph).plan();
    LinkExtremes extremes = new LinkExtremes(links, events);
    TunnelPlanner tunnels = new TunnelPlanner(scenario, extremes.smallestMtu());
    Offload offload = Offload.plan(scenario, links, events, extremes);
    List<PlannedFlow> flows =
        new FlowPlanner(nodes, graph, extremes, offload).plan(scenario.flows(), tunnels);
    return new Plan(
        scenario.name(),
        scenario.seed(),
        scenario.duration(),
        scenario.folder(),
        nodes,
        links,
        scenario.radios(),
        scenario.control(),
        scenario.warmUp(),
        offload,
        flows,
        tunnels.sessions(scenario, nodes, flows),
        events,
        captures(scenario, links),
        scenario.measures(),
        scenario.expectations(),
        scenario.warnings());
  }

  private static List<PlannedCapture> captures(Scenario scenario, List<PlannedLink> links) {
    UniqueNames names = new UniqueNames();
    List<PlannedCapture> captures = new ArrayList<>();
    for (Capture capture : scenario.captures()) {
      PlannedLink link = links.get(capture.link().index());
      captures.add(
          new PlannedCapture(
              capture.link().flipped() ? link.b() : link.a(),
              names.claim(capture.name()) + ".pcap"));
    }
    return List.copyOf(captures);
  }
}
