package io.haulbed.agent.slices;

import static io.haulbed.openflow.Messages.FACTORY;
import static io.haulbed.openflow.slices.Tables.HIGH;
import static io.haulbed.openflow.slices.Tables.LOW;
import static io.haulbed.openflow.slices.Tables.NORMAL;
import static io.haulbed.openflow.slices.Tables.apply;
import static io.haulbed.openflow.slices.Tables.goTo;
import static io.haulbed.openflow.slices.Tables.mark;
import static io.haulbed.openflow.slices.Tables.rule;
import static java.util.Objects.requireNonNull;

import io.haulbed.openflow.Actions;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Extensions;
import io.haulbed.openflow.slices.Mappings;
import io.haulbed.openflow.slices.Mappings.Station;
import io.haulbed.openflow.slices.Tables;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;

/**
 * Makes the four tables of section III-A from the five mappings. The metadata holds the segment.
 */
record EdgeTables(Mappings mappings) {
  /**
   * Marks a frame that came out of a tunnel. Table 3 matches none of those, so none goes into
   * another.
   */
  private static final int DECAPSULATED = 1 << 12;

  /** Later tables come first, so that no rule leads to one that is not there yet. */
  List<OFFlowAdd> rules() {
    List<OFFlowAdd> rules = new ArrayList<>();
    Set<Integer> segments = new TreeSet<>(mappings.segments().values());
    Set<Station> stations = new LinkedHashSet<>(mappings.ports().keySet());
    stations.addAll(mappings.edgeNodes().keySet());
    for (Station station : stations) {
      deliver(
          rules,
          station.segment(),
          station.mac(),
          mappings.ports().getOrDefault(station, List.of()),
          mappings.edgeNodes().getOrDefault(station, List.of()));
    }
    for (int segment : segments) {
      deliver(
          rules,
          segment,
          null,
          inSegment(mappings.ports(), segment),
          inSegment(mappings.edgeNodes(), segment));
      rules.add(
          rule(
              Tables.CLASSIFICATION,
              NORMAL,
              FACTORY
                  .buildMatch()
                  .setExact(MatchField.VLAN_VID, OFVlanVidMatch.ofVlan(segment))
                  .build(),
              apply(List.of(Actions.popTag())),
              mark(segment | DECAPSULATED),
              goTo(Tables.FORWARDING)));
    }
    // A port comes before any header, so a tenant's own tags and encapsulations are mere payload.
    mappings
        .segments()
        .forEach(
            (port, segment) -> {
              Match local =
                  FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(port)).build();
              rules.add(
                  rule(Tables.CLASSIFICATION, HIGH, local, mark(segment), goTo(Tables.FORWARDING)));
              rules.add(rule(Tables.DECAPSULATION, HIGH, local, goTo(Tables.CLASSIFICATION)));
            });
    if (!segments.isEmpty()) {
      rules.add(
          rule(
              Tables.DECAPSULATION,
              NORMAL,
              Backbone.encapsulated().setExact(MatchField.ETH_DST, mappings.address()).build(),
              apply(Backbone.decapsulate()),
              goTo(Tables.CLASSIFICATION)));
    }
    return rules;
  }

  /** With no address, the rules are for broadcast, multicast and unknown addresses. */
  private void deliver(
      List<OFFlowAdd> rules,
      int segment,
      @Nullable MacAddress mac,
      List<Integer> ports,
      List<MacAddress> edgeNodes) {
    int priority = mac == null ? LOW : NORMAL;
    Match.Builder match = FACTORY.buildMatch();
    if (mac != null) {
      match.setExact(MatchField.ETH_DST, mac);
    }
    List<OFInstruction> forwarding = new ArrayList<>();
    if (!ports.isEmpty()) {
      forwarding.add(apply(ports.stream().map(port -> Actions.output(OFPort.of(port))).toList()));
    }
    List<MacAddress> reachable =
        edgeNodes.stream().filter(mappings.tunnels()::containsKey).toList();
    if (!reachable.isEmpty()) {
      forwarding.add(goTo(Tables.ENCAPSULATION));
      rules.add(
          rule(
              Tables.ENCAPSULATION,
              priority,
              match.setExact(MatchField.METADATA, OFMetadata.ofRaw(segment)).build(),
              apply(send(segment, reachable))));
    }
    rules.add(
        rule(
            Tables.FORWARDING,
            priority,
            match
                .setMasked(
                    MatchField.METADATA,
                    OFMetadata.ofRaw(segment),
                    OFMetadata.ofRaw(DECAPSULATED - 1))
                .build(),
            forwarding.toArray(OFInstruction[]::new)));
  }

  /** Encapsulates once, and readdresses the header for each copy. */
  private List<OFAction> send(int segment, List<MacAddress> edgeNodes) {
    List<OFAction> actions = new ArrayList<>(Backbone.encapsulate(segment, mappings.address()));
    for (MacAddress edgeNode : edgeNodes) {
      Mappings.Entrance tunnel = requireNonNull(mappings.tunnels().get(edgeNode));
      actions.add(Actions.setDestination(edgeNode));
      actions.add(
          Backbone.SLICE.set(
              requireNonNull(
                  mappings.slices().get(new Mappings.AreaSegment(tunnel.area(), segment)))));
      actions.addAll(tunnel.label().enter());
      actions.add(Extensions.resubmit(Tables.TUNNELS));
    }
    return actions;
  }

  private static <T> List<T> inSegment(Map<Station, List<T>> places, int segment) {
    return places.entrySet().stream()
        .filter(entry -> entry.getKey().segment() == segment)
        .flatMap(entry -> entry.getValue().stream())
        .distinct()
        .toList();
  }
}
