package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Slices;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Consumer;

/**
 * Plays the operator of mode {@code xhaul}: it provisions slices and moves hosts, and says nothing
 * of links.
 */
final class SliceOperator implements AutoCloseable {
  private static final Duration READY_LIMIT = Duration.ofMinutes(2);

  /** A packet's way from one host to the next, which is a virtual datapath or its destination. */
  record Leg(Endpoint exit, PlannedHost to) {}

  private final Holder holder;
  private final Plan plan;
  private final Slices slices;
  private final Supervisor supervisor;
  private final ControllerApi controller;
  private final Map<String, PlannedHost> hosts = new HashMap<>();

  /** Each host's links to switches that are in use, one for each of its segments. */
  private final Map<String, List<PlannedLink>> attachments = new ConcurrentHashMap<>();

  private final Set<String> edgeNodes = new HashSet<>();
  private final ExecutorService migrations =
      Executors.newSingleThreadExecutor(
          new ThreadFactoryBuilder().setDaemon(true).setNameFormat("migrations").build());

  SliceOperator(Holder holder, Plan plan, Slices slices, Supervisor supervisor) {
    this.holder = holder;
    this.plan = plan;
    this.slices = slices;
    this.supervisor = supervisor;
    controller = new ControllerApi(holder.network());
    plan.hosts().forEach(host -> hosts.put(host.name(), host));
    for (PlannedLink link : plan.links()) {
      for (String end : link.endpoints()) {
        if (hosts.containsKey(end) && !hosts.containsKey(link.across(end).node())) {
          edgeNodes.add(link.across(end).node());
          if (link.inRange()) {
            attachments.computeIfAbsent(end, any -> new ArrayList<>()).add(link);
          }
        }
      }
    }
  }

  /** Writes the file that the controller starts with. */
  void provision() {
    List<Map<String, Object>> entities = new ArrayList<>();
    for (PlannedHost host : plan.hosts()) {
      List<PlannedLink> links = attachments.getOrDefault(host.name(), List.of());
      for (int port = 0; port < links.size(); port++) {
        Map<String, Object> entity = entity(host, port, links.get(port));
        entity.put("name", port == 0 ? host.name() : host.name() + ":" + port);
        entities.add(entity);
      }
    }
    Map<String, Object> json =
        Map.of(
            "nodes",
                plan.switches().stream()
                    .map(
                        node ->
                            Map.of(
                                "name",
                                node.name(),
                                "dpid",
                                node.datapathId(),
                                "areas",
                                slices.areasOf(node.name()),
                                "edge",
                                edgeNodes.contains(node.name())))
                    .toList(),
            "slices", slices.datapaths().stream().map(slices::sliceOf).distinct().toList(),
            "entities", entities,
            "primary_paths", slices.primaryPaths());
    try {
      new ObjectMapper().writeValue(holder.outside(Path.of(Slices.FILE)).toFile(), json);
    } catch (IOException e) {
      throw new LabException("cannot write the lab's slices: " + e.getMessage(), e);
    }
  }

  void awaitTunnels() {
    supervisor.await(
        READY_LIMIT,
        "the controller to install its tunnels",
        () ->
            edgeNodes.isEmpty()
                || controller.call("GET", "/tunnels", null).json().path("settled").asBoolean());
  }

  /**
   * Returns at once. The host moves when its rules are in place, however long the controller takes.
   */
  long migrate(Action.Migrate move, Links links, Consumer<Detection> timeline) {
    long asked = System.nanoTime();
    migrations.execute(
        () -> {
          try {
            carryOut(move, asked, links, timeline);
          } catch (LabException e) {
            supervisor.fail(e);
          }
        });
    return asked;
  }

  /** None if the two are in different slices. */
  List<Leg> legs(PlannedHost from, PlannedHost to) {
    List<Leg> legs = new ArrayList<>();
    for (PlannedHost at = from; !at.equals(to); at = legs.get(legs.size() - 1).to()) {
      Slices.Step step = slices.step(at.name(), to.name()).orElse(null);
      if (step == null) {
        break;
      }
      List<PlannedLink> links = attachments.get(at.name());
      legs.add(
          new Leg(
              links == null ? new Endpoint(at.name(), 0) : links.get(step.port()).at(at.name()),
              step.gateway() == null ? to : requireNonNull(hosts.get(step.gateway()))));
    }
    return legs;
  }

  private void carryOut(
      Action.Migrate move, long asked, Links links, Consumer<Detection> timeline) {
    PlannedHost host = requireNonNull(hosts.get(move.host()));
    PlannedLink old = requireNonNull(attachments.get(host.name())).get(0);
    Map<String, Object> both = entity(host, 0, old);
    both.put("next_node", move.link().across(host.name()).node());
    both.put("next_port", move.link().across(host.name()).port());
    tell(host, both);
    double preparedMs = Math.round((System.nanoTime() - asked) / 1e3) / 1e3;

    takeAlong(host, old.at(host.name()).device(), move.link().at(host.name()).device());
    links.setInRange(List.of(old), false);
    long moved = links.setInRange(List.of(move.link()), true);
    attachments.put(host.name(), List.of(move.link()));
    timeline.accept(
        new Detection(
            moved,
            "migrated",
            new TreeMap<>(
                Map.of(
                    "node",
                    host.name(),
                    "from",
                    old.across(host.name()).node(),
                    "to",
                    move.to(),
                    "prepare_ms",
                    preparedMs))));
    tell(host, entity(host, 0, move.link()));
  }

  /** A virtual machine that migrates keeps its routes and its ARP cache. */
  private void takeAlong(PlannedHost host, String oldDevice, String device) {
    NetworkNamespace namespace = holder.network(host.name());
    List<String> commands = new ArrayList<>();
    namespace
        .read("arp")
        .lines()
        .map(line -> line.split(" +", -1))
        .filter(words -> words[2].equals("0x2") && words[5].equals(oldDevice))
        .forEach(
            words ->
                commands.add(
                    "neigh replace "
                        + words[0]
                        + " lladdr "
                        + words[3]
                        + " dev "
                        + device
                        + " nud reachable"));
    commands.addAll(HostRoutes.of(plan, host, device));
    namespace.ip(commands);
  }

  private void tell(PlannedHost host, Map<String, Object> entity) {
    supervisor.holdsWithin(
        Duration.ofDays(365),
        () -> {
          ControllerApi.Reply reply = controller.call("PUT", "/entities/" + host.name(), entity);
          if (!reply.succeeded() && !reply.isWorthAnotherTry()) {
            throw new LabException(
                "the controller refused to move " + host.name() + ": " + reply.error());
          }
          return reply.succeeded();
        });
  }

  private Map<String, Object> entity(PlannedHost host, int port, PlannedLink link) {
    Endpoint place = link.across(host.name());
    return new TreeMap<>(
        Map.of(
            "segment",
            slices.segmentsOf(host.name()).get(port),
            "mac",
            host.mac(),
            "node",
            place.node(),
            "port",
            place.port()));
  }

  @Override
  public void close() {
    migrations.shutdownNow();
  }
}
