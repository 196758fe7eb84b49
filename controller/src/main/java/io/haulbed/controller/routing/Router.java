package io.haulbed.controller.routing;

import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.types.MacAddress;

/** Keeps a route for each flow that has been seen, and tells each of the events that concern it. */
public class Router implements Mode {
  /** Links come up in bunches, and one look at every route serves them all. */
  private static final Duration REVIEW_DELAY = Duration.ofMillis(5);

  /**
   * One switch may have half: all pairs of 500 hosts. Further flows are dropped, to bound the
   * memory.
   */
  private static final int MOST_ROUTES = 500_000;

  private final Network network;
  private final Route.Context context;
  private final Map<Flow, Route> routes = new LinkedHashMap<>();
  private final Budget room = new Budget(MOST_ROUTES);
  private boolean reviewDue;

  /** Starts from the clock, so that a restarted controller does not repeat its predecessor's. */
  private long nextId;

  /** With a detour, flows that have no path take it; without, they are dropped. */
  protected Router(Network network, FlowKey key, PathPolicy policy, @Nullable Detour detour) {
    this.network = network;
    this.context =
        new Route.Context(
            network, key, policy, new HeldPackets(network.switches()), detour, this::forget);
    this.nextId = TimeUnit.NANOSECONDS.toMicros(network.scheduler().nanos());
  }

  /** The oldest first. */
  public final Collection<Route> routes() {
    return Collections.unmodifiableCollection(routes.values());
  }

  @Override
  public void packetIn(Packet packet) {
    Flow flow = Flow.of(packet.frame(), network.pipeline(), context.key()).sharing(network.hosts());
    boolean inTransit = network.topology().isTrunk(packet.port());
    Route route = inTransit ? routes.get(flow) : routeOf(flow, packet.port().dpid());
    if (route != null && route.accept(packet)) {
      return;
    }
    Detour detour = context.detour();
    if (detour != null) {
      detour.divert(flow, packet.port(), List.of(packet));
    } else if (route != null || inTransit) {
      relay(flow, packet);
    }
  }

  @Override
  public void switchUp(long dpid, List<OFFlowStatsEntry> rules) {
    routes.values().forEach(route -> route.switchReturned(dpid));
    for (OFFlowStatsEntry entry : rules) {
      FlowRule rule = FlowRule.read(dpid, entry);
      if (rule == null) {
        continue;
      }
      Route route = context.key().yields(rule.flow()) ? routeOf(rule.flow(), dpid) : null;
      if (route == null) {
        // A rule that no route knows of would never be repaired.
        network.switches().send(FlowRule.delete(network.pipeline(), rule.flow(), rule.hop().in()));
      } else {
        route.inherit(rule);
        learnFrom(rule);
      }
    }
    reviewAllSoon();
  }

  @Override
  public void ruleExpired(long dpid, OFFlowRemoved rule) {
    SwitchPort in = FlowRule.inPort(dpid, rule.getPriority(), rule.getMatch());
    Route route = in == null ? null : routes.get(Flow.of(rule.getMatch()));
    if (in != null && route != null) {
      route.expired(in, FlowRule.idIn(rule.getCookie()));
    }
  }

  @Override
  public void linkUp(Link link) {
    reviewAllSoon();
  }

  @Override
  public void linksDown(List<Link> links, LinkFailure cause) {
    routes.values().forEach(route -> route.linksDown(links, cause));
  }

  @Override
  public void hostChanged(MacAddress mac) {
    for (Route route : routes.values()) {
      if (route.flow().mayBeFor(mac, network.hosts())) {
        route.review();
      }
    }
  }

  private void forget(Route route) {
    if (routes.remove(route.flow(), route)) {
      room.giveBack(route.origin(), 1);
    }
  }

  /** Null if the flow is new, and the switch that reports it has had its share. */
  private @Nullable Route routeOf(Flow flow, long dpid) {
    Route route = routes.get(flow);
    if (route == null && room.take(dpid, 1)) {
      route =
          new Route(
              flow,
              dpid,
              context.key() == FlowKey.HOST_PAIR ? 0 : FlowRule.idFrom(nextId++),
              context);
      routes.put(flow, route);
    }
    return route;
  }

  /** Takes a packet whose rules went away under it one link nearer to its destination. */
  private void relay(Flow flow, Packet packet) {
    Host destination = flow.receiver(network.hosts());
    if (destination != null) {
      List<Hop> path = Paths.shortest(network.topology(), packet.port(), destination.port());
      if (!path.isEmpty()) {
        network
            .switches()
            .forward(packet, path.get(0).out(), path.size() == 1 ? destination.mac() : null);
      }
    }
  }

  private void learnFrom(FlowRule rule) {
    Flow flow = rule.flow();
    if (!rule.first()) {
      network.edge().markTrunk(rule.hop().in());
    }
    if (rule.hop().outPort() <= 0) {
      return;
    }
    MacAddress receiver = rule.receiver();
    if (receiver == null) {
      network.edge().markTrunk(rule.hop().out());
    } else if (flow.receiver(network.hosts()) == null) {
      network.edge().learn(receiver, flow.destinationIp(), rule.hop().out());
    }
  }

  private void reviewAllSoon() {
    if (!reviewDue) {
      reviewDue = true;
      network
          .scheduler()
          .after(
              REVIEW_DELAY,
              () -> {
                reviewDue = false;
                routes.values().forEach(Route::review);
              });
    }
  }
}
