package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Control;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;

/** What runs in a switch's namespace: Open vSwitch, a router, or in a hybrid node both. */
record SwitchNode(
    String name, SwitchPorts ports, Optional<Bridge> bridge, Optional<Router> router) {
  /** Where a packet leaves a node, and as what. */
  record Exit(int port, TracedPacket packet) {}

  static SwitchNode of(
      BuildSite site, PlannedSwitch node, SwitchPorts ports, Optional<Bridge> bridge) {
    Control control = site.plan().control();
    return new SwitchNode(
        node.name(),
        ports,
        bridge,
        control
            .ospf()
            .map(
                timers ->
                    new Router(
                        site.holder(),
                        site.supervisor(),
                        new RouterSetup(
                            node,
                            ports,
                            control.hasHybridNodes(),
                            node.name().equals(control.channel().gateway()),
                            timers))));
  }

  /** Points the tools of Open vSwitch and FRR at this node. */
  Map<String, String> environment() {
    Map<String, String> environment = new TreeMap<>();
    bridge.ifPresent(each -> environment.putAll(each.daemons().environment()));
    router.ifPresent(each -> environment.put(NodeEntry.FRR_FOLDER, each.folder().toString()));
    return environment;
  }

  /**
   * Starts what needs the bridge's ports. The agent is let in only after the kernel is set up: to
   * bring a twin up, Open vSwitch writes back all the flags that it last saw, which would undo an
   * {@code arp off} of a moment before.
   */
  void join() {
    router.ifPresent(Router::configureKernel);
    bridge.ifPresent(Bridge::admitAgent);
    router.ifPresent(Router::launch);
  }

  void stop() {
    bridge.ifPresent(Bridge::stop);
    router.ifPresent(Router::stop);
  }

  void restart() {
    bridge.ifPresent(Bridge::restart);
    router.ifPresent(Router::restart);
  }

  /** Asks the node's own tables where they send a flow. */
  Optional<Exit> trace(TracedPacket packet, Endpoint entry) {
    Supplier<Optional<Integer>> routed =
        () -> router.flatMap(each -> each.outputPort(packet, entry));
    if (bridge.isEmpty()) {
      return routed.get().map(port -> new Exit(port, packet));
    }
    SwitchTracer tracer =
        bridge.get().tracer(router.isPresent() ? Cabling.SHARED_MAC : packet.to().mac());
    return tracer
        .trace(packet, entry.port())
        .flatMap(
            exit ->
                exit.port() < SwitchPorts.TWIN_OFFSET
                    ? Optional.of(exit)
                    : routed
                        .get()
                        .flatMap(
                            port ->
                                tracer.trace(packet.untagged(), SwitchPorts.TWIN_OFFSET + port)));
  }
}
