package io.haulbed.controller.mode.softmow.region;

import com.google.common.collect.Lists;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.Offer.Egress;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.PortGraph.Way;
import io.haulbed.controller.wan.Prefix;
import io.haulbed.controller.wan.Routing;
import io.haulbed.controller.wan.Routing.Itinerary;
import io.haulbed.controller.wan.Routing.Leg;
import io.haulbed.controller.wan.Routing.Outlet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Finds a bearer's path in one controller's own region, and words it as rules (section 4.2). */
record BearerRoutes(Post post, Nib nib) {
  /** The best path here that meets the bearer's demand. */
  Optional<Itinerary> best(Bearer bearer, long anchor) {
    Cost demand = bearer.demand();
    Optional<Itinerary> route = best(bearer, anchor, demand, bothWays(bearer));
    // One that exists already may hold part of that room itself.
    return route.isEmpty() && anchor != 0 ? best(bearer, anchor, demand, 0) : route;
  }

  /** The keys of the rules that a path would get. */
  static Stream<LabelRule.Key> keys(Bearer.Id id, Itinerary route) {
    return route.legs().stream()
        .flatMap(
            leg ->
                id.dedicated()
                    ? Stream.of(id.uplink(leg.from()), id.downlink(leg.to()))
                    : Stream.of(id.uplink(leg.from())));
  }

  /** The rules, in an order in which none leads packets to one that is not there yet. */
  List<LabelRule> rules(Serve request, Itinerary route) {
    Bearer bearer = request.bearer();
    Bearer.Id id = bearer.id();
    long rate = bearer.demand().bandwidth();
    long version = post.labels().nextVersion();
    List<LabelRule> rules = new ArrayList<>();
    if (request.divertFrom() != 0) {
      // Section 5.2: the old base station sends back what it can no longer deliver.
      rules.add(
          new LabelRule(
              id.downlink(request.divertFrom()),
              bearer.station(),
              0,
              Cost.ANY,
              0,
              post.name(),
              version));
    }
    for (Leg leg : Lists.reverse(route.legs())) {
      int idle = leg.from() == bearer.station() ? bearer.idleSeconds() : 0;
      rules.add(
          new LabelRule(
              id.uplink(leg.from()),
              leg.to(),
              0,
              leg.cost().withBandwidth(rate),
              idle,
              post.name(),
              version));
    }
    for (Leg leg : id.dedicated() ? route.legs() : List.<Leg>of()) {
      Way back =
          nib.graph()
              .best(leg.to(), leg.from(), Cost.ANY.withBandwidth(rate), post.shortest())
              .orElseThrow(
                  () ->
                      new Denied(
                          Denied.UNMET,
                          "no path with that rate leads back from "
                              + name(leg.to())
                              + " to "
                              + name(leg.from())));
      rules.add(
          new LabelRule(
              id.downlink(leg.to()),
              leg.from(),
              0,
              back.cost().withBandwidth(rate),
              0,
              post.name(),
              version));
    }
    return rules;
  }

  /** Why there is no path. */
  Denied refusal(Bearer bearer, long anchor) {
    return new Denied(Denied.UNMET, reason(bearer, anchor));
  }

  private String reason(Bearer bearer, long anchor) {
    String destination = Prefix.dotted(bearer.id().destination());
    if (outlets(bearer, anchor).isEmpty()) {
      return "no egress point has a route to " + destination;
    }
    for (String type : bearer.chain()) {
      if (instances(type, 0).isEmpty()) {
        return "there is no middlebox of type " + type;
      }
      if (instances(type, bothWays(bearer)).isEmpty()) {
        return "no middlebox of type "
            + type
            + " has "
            + bothWays(bearer)
            + " bit/s free, for both directions";
      }
    }
    String path = "path from " + name(bearer.station()) + " to " + destination;
    Cost demand = bearer.demand();
    if (best(bearer, anchor, Cost.ANY, 0).isEmpty()) {
      return "there is no " + path;
    }
    return best(bearer, anchor, Cost.ANY.withBandwidth(demand.bandwidth()), bothWays(bearer))
        .map(
            route ->
                "no "
                    + path
                    + " is within the limits; the shortest has "
                    + route.cost().hops()
                    + " hops and "
                    + route.cost().micros() / 1e3
                    + " ms")
        .orElse("no " + path + " has " + demand.bandwidth() + " bit/s free");
  }

  /** The uplink and the downlink both enter a middlebox by its one port. */
  private static long bothWays(Bearer bearer) {
    return 2 * bearer.demand().bandwidth();
  }

  private Optional<Itinerary> best(Bearer bearer, long anchor, Cost demand, long room) {
    return Routing.best(
        nib.graph(),
        bearer.station(),
        bearer.chain().stream().map(type -> instances(type, room)).toList(),
        outlets(bearer, anchor),
        demand,
        post.shortest());
  }

  private List<Long> instances(String type, long room) {
    return nib.members().stream()
        .flatMap(member -> member.offer().middleboxes().stream())
        .filter(box -> box.type().equals(type))
        .flatMap(box -> box.ports().stream())
        .filter(port -> nib.room(port).bandwidth() >= room)
        .toList();
  }

  /** Each egress point's longest prefix that covers the destination. */
  private List<Outlet> outlets(Bearer bearer, long anchor) {
    if (bearer.peer() != 0) {
      return List.of(new Outlet(bearer.peer(), Cost.FREE));
    }
    Map<Long, Egress> longest = new TreeMap<>();
    for (Nib.Member member : nib.members()) {
      for (Egress route : member.offer().egress()) {
        if (route.prefix().covers(bearer.id().destination())
            && (anchor == 0 || anchor == route.port())) {
          longest.merge(
              route.port(), route, (a, b) -> a.prefix().length() >= b.prefix().length() ? a : b);
        }
      }
    }
    return longest.values().stream()
        .map(route -> new Outlet(route.port(), route.beyond()))
        .toList();
  }

  private String name(long port) {
    return post.directory().siteName(port);
  }
}
