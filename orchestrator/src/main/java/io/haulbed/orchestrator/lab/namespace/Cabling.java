package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Checksums;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.wire.Direction;
import io.haulbed.orchestrator.plan.Offload;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedNode;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.HostAddress;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Sets up the namespaces that a backend has made: their settings, addresses, routes and control
 * links.
 */
final class Cabling {

  /**
   * Two devices that share an address need no ARP between them. All routers' devices have this one.
   */
  static final String SHARED_MAC = "02:ff:00:00:00:01";

  /** An ARP entry that expired on a lossy link would add an outage that nobody asked for. */
  static final String ARP_LIFETIME_MS = "86400000";

  /** The usual 64 would not cross a long chain of routers. */
  static final String ROUTED_TTL = "255";

  private final BuildSite site;
  private final Holder holder;
  private final Plan plan;
  private final List<PlannedSwitch> attached;
  private final Map<String, List<Direction>> ports;

  Cabling(BuildSite site) {
    this.site = site;
    holder = site.holder();
    plan = site.plan();
    attached = attachedToController(site);
    ports =
        plan.links().stream()
            .flatMap(link -> Direction.of(link).stream())
            .collect(
                Collectors.groupingBy(
                    direction -> site.placement().home(direction.sender().node())));
  }

  /** The {@code ip} command for a pair of devices that only the two ends can use. */
  static String pointToPoint(String first, String second) {
    return "link add "
        + first
        + " address "
        + SHARED_MAC
        + " type veth peer "
        + second
        + " address "
        + SHARED_MAC;
  }

  /** The switches with a link to the controller: one for each daemon, or in band the gateway. */
  static List<PlannedSwitch> attachedToController(BuildSite site) {
    Plan plan = site.plan();
    Channel channel = plan.control().channel();
    return site.placement().groups().stream()
        .map(group -> group.get(0))
        .filter(
            node ->
                plan.control().controller().isPresent()
                    && (!channel.isInBand() || node.name().equals(channel.gateway())))
        .toList();
  }

  /**
   * The controller's devices, in the order of their switches, each with the addresses that it leads
   * to.
   */
  static Map<String, String> behindControlDevices(BuildSite site) {
    Map<String, String> reached = new LinkedHashMap<>();
    for (PlannedSwitch node : attachedToController(site)) {
      reached.put(
          "c" + reached.size(),
          site.plan().control().channel().isInBand()
              ? HostAddress.CONTROL_NETWORK.network().toString()
              : node.controlIp() + "/32");
    }
    return reached;
  }

  /** Readies the namespace that the controller listens in. */
  void buildControlNamespace() {
    quieten(holder.network());
    holder.network().setIfPresent("ipv4/ip_default_ttl", ROUTED_TTL);
    holder
        .network()
        .ip(
            List.of(
                "link set dev lo up", "address add " + PlannedSwitch.CONTROLLER_IP + "/32 dev lo"));
  }

  void configure() {
    site.namespaces().forEach(name -> quieten(holder.network(name)));
    holder.ip(controlLinks());
    // Loss on the controller's link must meet single frames.
    for (int i = 0; i < attached.size(); i++) {
      Checksums.stopOffloading(holder.network(), "c" + i);
      Checksums.stopOffloading(
          holder.network(attached.get(i).name()), PlannedSwitch.CONTROL_DEVICE);
    }
    Threads.forEach(
        plan.nodes().stream()
            .filter(node -> site.placement().home(node.name()).equals(node.name()))
            .toList(),
        this::configure);
  }

  private static void quieten(NetworkNamespace namespace) {
    for (String scope : List.of("all", "default")) {
      namespace.setIfPresent("ipv6/conf/" + scope + "/disable_ipv6", "1");
      // New namespaces inherit these two from the host.
      namespace.setIfPresent("ipv4/conf/" + scope + "/rp_filter", "0");
      namespace.setIfPresent("ipv4/conf/" + scope + "/forwarding", "0");
    }
  }

  private List<String> controlLinks() {
    List<String> commands = new ArrayList<>();
    Map<String, String> behind = behindControlDevices(site);
    for (int i = 0; i < attached.size(); i++) {
      PlannedSwitch node = attached.get(i);
      String reached = behind.get("c" + i);
      commands.add(
          pointToPoint(
              "name c" + i,
              "name " + PlannedSwitch.CONTROL_DEVICE + " netns " + path(node.name())));
      commands.add("link set dev c" + i + " arp off up");
      commands.add("route add " + reached + " dev c" + i + " src " + PlannedSwitch.CONTROLLER_IP);
    }
    return commands;
  }

  /** Given by path, a namespace with a numeric name cannot be taken for a process ID. */
  static String path(String namespace) {
    return "/run/netns/" + namespace;
  }

  private void configure(PlannedNode node) {
    NetworkNamespace namespace = holder.network(node.name());
    List<Direction> own = ports.getOrDefault(node.name(), List.of());
    List<String> commands = new ArrayList<>(List.of("link set dev lo up"));
    if (node instanceof PlannedSwitch bridge) {
      String device = PlannedSwitch.CONTROL_DEVICE;
      if (attached.contains(bridge)) {
        commands.add("link set dev " + device + " arp off up");
        commands.add(
            "address add "
                + bridge.controlIp()
                + " peer "
                + PlannedSwitch.CONTROLLER_IP
                + " dev "
                + device);
      }
      // The kernel sees what a userspace switch's ports receive, and must not answer.
      own.forEach(
          port ->
              commands.add(
                  "link set dev " + site.placement().device(port.sender()) + " arp off up"));
    } else if (node instanceof PlannedHost host && !own.isEmpty()) {
      own.forEach(port -> commands.addAll(configureHost(namespace, host, port.sender().device())));
      commands.addAll(HostRoutes.of(plan, host, own.get(0).sender().device()));
      if (plan.control()
          .slices()
          .filter(slices -> slices.datapaths().contains(host.name()))
          .isPresent()) {
        namespace.setIfPresent("ipv4/ip_forward", "1");
      }
    }
    namespace.ip(commands);
  }

  private List<String> configureHost(NetworkNamespace namespace, PlannedHost host, String device) {

    namespace.setIfPresent("ipv4/neigh/" + device + "/base_reachable_time_ms", ARP_LIFETIME_MS);
    plan.control()
        .ospf()
        .ifPresent(any -> namespace.setIfPresent("ipv4/ip_default_ttl", ROUTED_TTL));
    namespace.setIfPresent("ipv4/conf/" + device + "/arp_evict_nocarrier", "0");
    // Less than a socket's send buffer, so a sender keeps its pace while ARP gets no answer.
    namespace.setIfPresent("ipv4/neigh/" + device + "/unres_qlen_bytes", "65536");
    // One flow's history must not shape the next flow.
    namespace.setIfPresent("ipv4/tcp_no_metrics_save", "1");
    List<String> commands = new ArrayList<>();
    commands.add(
        "link set dev "
            + device
            + " address "
            + host.mac()
            + (plan.offload().isOn() ? " gso_max_segs " + Offload.MOST_SEGMENTS : "")
            + " up");
    // Mininet has set an address and a route already.
    commands.add(
        "address replace "
            + host.ip()
            + "/"
            + host.prefixLength()
            + " broadcast + dev "
            + device
            + " noprefixroute");

    return commands;
  }
}
