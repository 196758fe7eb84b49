package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.haulbed.controller.wan.Shortest;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Rate;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Mode {@code softmow} in a plan's own numbers. */
public record TreePlan(Plan plan, CellularWan wan) {
  public static Optional<TreePlan> of(Plan plan) {
    return plan.control().wan().map(wan -> new TreePlan(plan, wan));
  }

  /**
   * The controllers' configuration. It states the latency and the rate that each port starts with,
   * but not what a port leads to unless that is a host.
   */
  public JsonNode layout() {
    Map<String, Long> dpids =
        plan.switches().stream()
            .collect(Collectors.toMap(PlannedSwitch::name, PlannedSwitch::datapathId));
    Map<String, PlannedHost> hosts =
        plan.hosts().stream().collect(Collectors.toMap(PlannedHost::name, host -> host));
    List<WanLayout.Port> ports = new ArrayList<>();
    List<WanLayout.Site> sites = new ArrayList<>();
    for (PlannedLink link : plan.links()) {
      for (Endpoint end : List.of(link.a(), link.b())) {
        Long dpid = dpids.get(end.node());
        if (dpid == null) {
          continue;
        }
        Impairment values = end.equals(link.a()) ? link.forward() : link.reverse();
        String peer = (end.equals(link.a()) ? link.b() : link.a()).node();
        Optional<CellularWan.Middlebox> box =
            wan.middleboxes().stream().filter(each -> each.host().equals(peer)).findFirst();
        long rate =
            Math.min(
                Math.min(values.rate().bitsPerSecond(), values.phyRate().bitsPerSecond()),
                box.map(CellularWan.Middlebox::capacity).orElse(Rate.UNLIMITED).bitsPerSecond());
        ports.add(new WanLayout.Port(dpid, end.port(), values.delay().toNanos() / 1000, rate));
        PlannedHost host = hosts.get(peer);
        if (host != null) {
          sites.add(
              new WanLayout.Site(
                  peer,
                  dpid,
                  end.port(),
                  host.ip(),
                  host.mac(),
                  box.map(CellularWan.Middlebox::type).orElse(null),
                  routesAt(peer)));
        }
      }
    }
    List<WanLayout.Region> regions =
        wan.regions().stream()
            .map(
                region ->
                    new WanLayout.Region(
                        region.name(),
                        region.parent(),
                        region.switches().stream()
                            .map(name -> requireNonNull(dpids.get(name)))
                            .toList(),
                        region.standby()))
            .toList();
    return new ObjectMapper()
        .valueToTree(
            new WanLayout(
                regions,
                ports,
                sites,
                wan.byLatency() ? Shortest.LATENCY : Shortest.HOPS,
                wan.threshold().value(),
                (int) wan.idleTimeout().toSeconds(),
                requireNonNullElse(wan.optimizeEvery(), Duration.ZERO).toMillis(),
                wan.loadBounds().value()));
  }

  /** The ports of every controller that may become a switch's master. */
  public List<Integer> controllerPorts(String node) {
    List<Integer> ports = new ArrayList<>();
    for (int i = 0; i < wan.regions().size(); i++) {
      CellularWan.Region region = wan.regions().get(i);
      if (wan.optimizeEvery() == null
          ? region.switches().contains(node)
          : !region.switches().isEmpty()) {
        for (int instance = 0; instance < (region.standby() ? 2 : 1); instance++) {
          ports.add(WanLayout.openFlowPort(ControllerProgram.OPENFLOW_PORT, i, instance));
        }
      }
    }
    return ports;
  }

  /** The names under which the controllers report that they are ready. */
  public List<String> roles() {
    return wan.regions().stream()
        .flatMap(
            region ->
                (region.standby() ? Stream.of("master", "standby") : Stream.of("master"))
                    .map(role -> role + " of " + region.name()))
        .toList();
  }

  private List<WanLayout.ExternalRoute> routesAt(String host) {
    return wan.routes().stream()
        .filter(route -> route.host().equals(host))
        .map(
            route ->
                new WanLayout.ExternalRoute(
                    route.prefix().toString(), route.hops(), route.latency().toNanos() / 1000))
        .toList();
  }
}
