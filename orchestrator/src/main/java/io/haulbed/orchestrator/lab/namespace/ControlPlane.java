package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.NodeReport;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Parts;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Node;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Every daemon that decides where a lab's packets go: switches, routers, agents and the controller.
 */
final class ControlPlane implements AutoCloseable {
  /**
   * Someone else's controller may have reasons not to forward, so it gets this long and no error.
   */
  private static final Duration EXTERNAL_WARM_UP = Duration.ofSeconds(5);

  private static final Duration READY_LIMIT = Duration.ofSeconds(30);

  private final Holder holder;
  private final Supervisor supervisor;
  private final Plan plan;
  private final Consumer<String> progress;
  private final Map<String, SwitchNode> nodes = new LinkedHashMap<>();
  private final Bridges bridges;
  private final Optional<ControllerDaemon> controller;
  private final Optional<AgentDaemon> agents;
  private final Journal journal;
  private final Set<String> stopped = ConcurrentHashMap.newKeySet();
  private final Queue<Detection> news = new ConcurrentLinkedQueue<>();
  private final List<Detection> detections = new ArrayList<>();

  ControlPlane(BuildSite site, Backend backend, Consumer<String> progress) {
    holder = site.holder();
    supervisor = site.supervisor();
    plan = site.plan();
    this.progress = progress;
    Map<String, SwitchPorts> ports = SwitchPorts.of(plan);
    bridges = new Bridges(site, ports);
    for (PlannedSwitch node : plan.switches()) {
      nodes.put(
          node.name(),
          SwitchNode.of(
              site, node, requireNonNull(ports.get(node.name())), bridges.of(node.name())));
    }
    controller =
        plan.control()
            .controller()
            .map(program -> new ControllerDaemon(holder, supervisor, program, plan));
    agents =
        plan.control()
            .agents()
            .filter(any -> !nodes.isEmpty())
            .map(any -> new AgentDaemon(holder, supervisor, plan, backend, nodes, news::add));
    journal = new Journal(supervisor.logs().resolve(ControllerDaemon.JOURNAL), plan, news::add);
  }

  Map<String, SwitchNode> nodes() {
    return nodes;
  }

  Bridges bridges() {
    return bridges;
  }

  /** The controller starts before the network is cabled, since it takes longest. */
  void startController() {
    controller.ifPresent(ControllerDaemon::start);
  }

  void startNodes(Backend.Network network) {
    agents.ifPresent(AgentDaemon::start);
    controller.ifPresent(daemon -> startBridges(daemon, network));
    Threads.forEach(List.copyOf(nodes.values()), SwitchNode::join);
  }

  void awaitForwarding() {
    awaitRoutes();
    controller.ifPresent(this::connectBridges);
    ForwardingCheck check = new ForwardingCheck(holder, plan);
    if (controller.isPresent() && !controller.get().keepsJournal()) {
      tryExternal(check);
      return;
    }

    agents.ifPresent(daemon -> supervisor.await(readyLimit(), daemon::notReady));
    supervisor.await(readyLimit(), check::unanswered);
  }

  void beginProbing() {
    agents.ifPresent(AgentDaemon::beginProbing);
  }

  /** Stops the controller, the agents or a switch's daemons. What this mode lacks is left alone. */
  void stop(String name) {
    if (!stopped.add(name)) {
      return;
    }
    controller
        .filter(any -> name.equals(Node.CONTROLLER))
        .ifPresent(daemon -> daemon.stop(journal::masters));
    agents.filter(any -> name.equals(Node.AGENTS)).ifPresent(AgentDaemon::stop);
    Optional.ofNullable(nodes.get(name)).ifPresent(SwitchNode::stop);
  }

  void start(String name) {
    // A user may have been quicker than the scenario.
    if (!stopped.remove(name)) {
      return;
    }
    controller.filter(any -> name.equals(Node.CONTROLLER)).ifPresent(ControllerDaemon::start);
    agents
        .filter(any -> name.equals(Node.AGENTS))
        .ifPresent(
            daemon -> {
              daemon.start();
              daemon.beginProbing();
            });
    Optional.ofNullable(nodes.get(name)).ifPresent(SwitchNode::restart);
  }

  /** Adds what another part of the lab has seen. It never waits. */
  void note(Detection detection) {
    news.add(detection);
  }

  synchronized List<Detection> detections(int known) {
    journal.catchUp();
    agents.ifPresent(AgentDaemon::catchUp);
    Stream.generate(news::poll).takeWhile(Objects::nonNull).forEach(detections::add);
    return List.copyOf(detections.subList(known, detections.size()));
  }

  List<NodeReport> reports() {
    return journal.reports();
  }

  @Override
  public void close() {
    routers().forEach(Router::close);
  }

  private void connectBridges(ControllerDaemon daemon) {
    if (plan.control().channel().isInBand()) {
      // A switch that fails to connect waits ever longer, so this comes only once there are routes.
      bridges.configure(each -> each.connectTo(daemon.ports(each.name()), false));
    }
    // Asking only until the first that is not ready leaves the CPU to the switches.
    if (!supervisor.holdsWithin(
        readyLimit(), () -> bridges.unconnected(daemon::ports).findAny().isEmpty())) {
      throw Supervisor.notReady(readyLimit(), bridges.unconnected(daemon::ports).toList());
    }
    if (daemon.keepsJournal()) {
      supervisor.await(readyLimit(), journal::undiscovered);
    }
    if (connectionsMayEnd()) {
      bridges.configure(each -> each.connectTo(daemon.ports(each.name()), true));
    }
  }

  private boolean connectionsMayEnd() {
    Channel channel = plan.control().channel();
    return channel.isInBand()
        || channel.loss().value() > 0
        || plan.events().stream()
            .map(PlannedEvent::action)
            .anyMatch(
                action ->
                    action instanceof Action.ImpairController
                        || action.equals(new Action.Stop(Node.CONTROLLER)));
  }

  private void startBridges(ControllerDaemon daemon, Backend.Network network) {
    bridges.launch();
    network.createBridges();
    supervisor.await(
        readyLimit(), "the controller to listen on port " + daemon.port(), daemon::isListening);
    boolean inBand = plan.control().channel().isInBand();
    bridges.configure(
        each -> {
          if (!inBand) {
            each.connectTo(daemon.ports(each.name()), false);
          }
          return each.creation();
        });
    if (!bridges.enlargeBuffers()) {
      progress.accept(
          "warning: the switches' receive buffers cannot be enlarged here, so bursts may be dropped");
    }
  }

  private void awaitRoutes() {
    if (routers().isEmpty()) {
      return;
    }
    Parts parts = new Parts(plan);
    Map<String, List<String>> addresses = new HashMap<>();
    nodes.forEach(
        (name, node) ->
            addresses
                .computeIfAbsent(parts.of(name), key -> new ArrayList<>())
                .addAll(node.router().orElseThrow().advertised()));
    Supplier<Stream<String>> missing =
        () ->
            nodes.values().stream()
                .flatMap(
                    node ->
                        node
                            .router()
                            .orElseThrow()
                            .notConverged(requireNonNull(addresses.get(parts.of(node.name()))))
                            .stream());
    // Asking only until the first router that is not ready leaves the CPU to the routers.
    if (!supervisor.holdsWithin(readyLimit(), () -> missing.get().findAny().isEmpty())) {
      throw Supervisor.notReady(readyLimit(), missing.get().toList());
    }
  }

  private void tryExternal(ForwardingCheck check) {
    if (!supervisor.holdsWithin(EXTERNAL_WARM_UP, () -> check.unanswered().isEmpty())) {
      progress.accept(
          "warning: the controller has not let through " + String.join(", ", check.unanswered()));
    }
  }

  private Duration readyLimit() {
    Duration hellos =
        plan.control().ospf().map(timers -> timers.hello().multipliedBy(3)).orElse(Duration.ZERO);
    return READY_LIMIT.plusMillis(200L * nodes.size()).plus(hellos);
  }

  private List<Router> routers() {
    return nodes.values().stream().flatMap(node -> node.router().stream()).toList();
  }
}
