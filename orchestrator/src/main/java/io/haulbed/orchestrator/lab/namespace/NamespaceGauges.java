package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Gauges;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.wire.WireGauges;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Air;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.FlowType;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** The readings of a {@link NamespaceLab}. */
final class NamespaceGauges implements Gauges {
  private final Holder holder;
  private final Plan plan;
  private final WireGauges wire;
  private final Links links;
  private final LabParts parts;
  private final Bridges bridges;
  private final Map<String, SwitchNode> switches;
  private final Map<Endpoint, PlannedLink> linkAt = new HashMap<>();

  NamespaceGauges(
      Holder holder,
      Plan plan,
      WireGauges wire,
      Links links,
      ControlPlane controlPlane,
      LabParts parts) {
    this.parts = parts;
    this.holder = holder;
    this.plan = plan;
    this.wire = wire;
    this.links = links;
    switches = controlPlane.nodes();
    bridges = controlPlane.bridges();
    plan.links().forEach(link -> List.of(link.a(), link.b()).forEach(end -> linkAt.put(end, link)));
  }

  @Override
  public List<LinkCounters> links() {
    return wire.links();
  }

  @Override
  public Map<Radio, Air.Usage> radios() {
    return wire.radios();
  }

  @Override
  public Map<String, Duration> forwardingTime() {
    Map<String, Duration> times = new HashMap<>(wire.cpuTimes());
    times.putAll(bridges.cpuTimes());
    parts.relays().forEach(relay -> times.put(relay.title(), relay.cpuTime()));
    return times;
  }

  @Override
  public Map<String, Long> machineDrops() {
    Map<String, Long> drops = new TreeMap<>(wire.overflows());
    drops.put(
        "the kernel's backlog",
        Proc.read("/proc/net/softnet_stat")
            .lines()
            .mapToLong(line -> Long.parseLong(line.split(" ", 3)[1], 16))
            .sum());
    drops.putAll(bridges.drops());
    parts.relays().forEach(relay -> drops.put(relay.title(), relay.overflows()));
    Stream.concat(
            plan.flows().stream()
                .filter(flow -> flow.type() == FlowType.UDP)
                .map(flow -> flow.to().name()),
            parts.tunnelEnds().stream().flatMap(ends -> ends.hosts().stream()))
        .distinct()
        .forEach(host -> drops.put("the receiver in " + host, udpOverflows(host)));
    return drops;
  }

  @Override
  public Punctuality punctuality() {
    return wire.punctuality();
  }

  @Override
  public void prepareRoutes() {
    List<Router> routers =
        switches.values().stream().flatMap(node -> node.router().stream()).toList();
    if (!routers.isEmpty() && !plan.flows().isEmpty()) {
      Threads.forEach(routers, Router::prepareToAnswer);
      // Its code is then loaded and compiled.
      plan.flows().stream().limit(10).forEach(this::route);
    }
  }

  @Override
  public Route route(PlannedFlow flow) {
    TracedPacket packet =
        parts
            .core()
            .flatMap(core -> core.endsOf(flow))
            .map(ends -> TracedPacket.inTunnel(ends, plan.control().mobileCore().isPresent()))
            .or(
                () ->
                    parts
                        .stations()
                        .flatMap(stations -> stations.endsOf(flow))
                        .map(ends -> TracedPacket.onBearer(flow, ends)))
            .orElseGet(() -> TracedPacket.of(flow));
    List<String> nodes = new ArrayList<>(List.of(packet.from().name()));
    List<PlannedLink> crossed = new ArrayList<>();
    List<SliceOperator.Leg> legs =
        parts
            .operator()
            .map(operator -> operator.legs(packet.from(), packet.to()))
            .orElse(
                List.of(new SliceOperator.Leg(new Endpoint(packet.from().name(), 0), packet.to())));
    for (SliceOperator.Leg leg : legs) {
      if (nodes.get(nodes.size() - 1).equals(leg.exit().node())) {
        crossed.addAll(follow(packet.handedTo(leg.to()), leg.exit(), nodes));
      }
    }
    return new Route(nodes, crossed, nodes.contains(packet.to().name()));
  }

  /** Adds the nodes up to the next host, and returns the links. */
  private List<PlannedLink> follow(TracedPacket sent, Endpoint start, List<String> nodes) {
    TracedPacket packet = sent;
    Endpoint exit = start;
    List<PlannedLink> crossed = new ArrayList<>();
    PlannedLink link = linkAt.get(exit);
    Optional<CellularWan> wan = plan.control().wan();
    int mostCrossings = 2 + wan.map(all -> all.middleboxes().size()).orElse(0);
    // A path may turn back once, where a hybrid node hands it from the controller to OSPF, or in a
    // crankback.
    while (link != null
        && links.carriesFrames(link)
        && Collections.frequency(crossed, link) < mostCrossings) {
      Endpoint entry = link.a().equals(exit) ? link.b() : link.a();
      crossed.add(link);
      nodes.add(entry.node());
      if (!entry.node().equals(packet.to().name())
          && wan.filter(all -> all.isMiddlebox(entry.node())).isPresent()) {
        exit = entry;
        continue;
      }
      SwitchNode node = switches.get(entry.node());
      Optional<SwitchNode.Exit> next = node == null ? Optional.empty() : node.trace(packet, entry);
      if (next.isEmpty()) {
        break;
      }
      packet = next.get().packet();
      exit = new Endpoint(entry.node(), next.get().port());
      link = linkAt.get(exit);
    }
    return crossed;
  }

  private long udpOverflows(String host) {
    List<List<String>> table =
        holder
            .network(host)
            .read("snmp")
            .lines()
            .filter(line -> line.startsWith("Udp:"))
            .map(line -> List.of(line.split(" ", -1)))
            .toList();
    return Long.parseLong(table.get(1).get(table.get(0).indexOf("RcvbufErrors")));
  }
}
