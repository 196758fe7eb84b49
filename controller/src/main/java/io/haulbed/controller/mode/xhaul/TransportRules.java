package io.haulbed.controller.mode.xhaul;

import static io.haulbed.openflow.Messages.FACTORY;
import static io.haulbed.openflow.slices.Tables.LOW;
import static io.haulbed.openflow.slices.Tables.NORMAL;
import static io.haulbed.openflow.slices.Tables.apply;
import static io.haulbed.openflow.slices.Tables.goTo;
import static io.haulbed.openflow.slices.Tables.mark;
import static io.haulbed.openflow.slices.Tables.rule;

import io.haulbed.controller.slices.Crossing;
import io.haulbed.controller.tunnels.NodeRole;
import io.haulbed.controller.tunnels.Tunnel;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Crankback;
import io.haulbed.openflow.slices.Extensions;
import io.haulbed.openflow.slices.Tables;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFGroupType;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFMetadata;
import org.projectfloodlight.openflow.types.OFPort;

/** The OpenFlow for transport nodes (section III-C) and inter-area nodes (section III-B). */
final class TransportRules {
  private TransportRules() {}

  static Backbone.Label label(Tunnel tunnel) {
    return new Backbone.Label(tunnel.id(), tunnel.edition());
  }

  /** Crankback and a change of tunnel may both leave by the port that they came in by. */
  static OFFlowAdd fromTrunk(int port) {
    return rule(
        Tables.DECAPSULATION,
        LOW,
        Backbone.encapsulated().setExact(MatchField.IN_PORT, OFPort.of(port)).build(),
        apply(List.of(Extensions.FORGET_IN_PORT)),
        goTo(Tables.TUNNELS));
  }

  static OFFlowAdd entry(Backbone.Label label, NodeRole.Entry entry, int firstGroup) {
    if (entry.failure() == NodeRole.ANY) {
      return rule(Tables.TUNNELS, LOW, label.match(), apply(actions(entry.buckets().get(0))));
    }
    return rule(
        Tables.TUNNELS,
        NORMAL,
        Backbone.FAILURE.narrow(label.match(), entry.failure()),
        apply(
            entry.failure() == 0
                ? List.of(Crankback.group(firstGroup, Crankback.ONWARD))
                : List.of(Crankback.TELL_AGENT, Crankback.group(firstGroup, Crankback.RECOVERY))));
  }

  /** The buckets of a node's groups for a tunnel, in the order of {@link Crankback}. */
  static List<List<NodeRole.Bucket>> groups(NodeRole role) {
    if (role.place() == NodeRole.BACKUP) {
      return List.of();
    }
    return role.recovers().isEmpty()
        ? List.of(role.onward())
        : List.of(role.onward(), role.recovery(), role.shortcut());
  }

  static OFMessage addGroup(int id, List<NodeRole.Bucket> buckets) {
    return FACTORY
        .buildGroupAdd()
        .setGroup(OFGroup.of(id))
        .setGroupType(OFGroupType.FF)
        .setBuckets(
            buckets.stream()
                .map(
                    bucket ->
                        FACTORY
                            .buildBucket()
                            .setWatchPort(OFPort.of(bucket.port()))
                            .setWatchGroup(OFGroup.ANY)
                            .setActions(actions(bucket))
                            .build())
                .toList())
        .build();
  }

  static OFMessage deleteGroup(int id) {
    return FACTORY.buildGroupDelete().setGroup(OFGroup.of(id)).setGroupType(OFGroupType.FF).build();
  }

  /**
   * A tunnel's end at an inter-area node. What is addressed to that node itself never gets here.
   */
  static OFFlowAdd end(Backbone.Label label) {
    return rule(Tables.TUNNELS, LOW, label.match(), goTo(Tables.NEXT_TUNNEL));
  }

  /** The metadata carries the next area's number from the one table to the other. */
  static List<OFFlowAdd> crossing(Crossing crossing) {
    List<OFFlowAdd> rules = new ArrayList<>();
    for (Map<Integer, Integer> ids : crossing.sliceIds()) {
      ids.forEach(
          (area, translated) -> {
            Match into =
                Backbone.encapsulated()
                    .setExact(MatchField.METADATA, OFMetadata.ofRaw(area))
                    .build();
            ids.values()
                .forEach(
                    id ->
                        rules.add(
                            rule(
                                Tables.SLICE_TRANSLATION,
                                NORMAL,
                                Backbone.SLICE.narrow(into, id),
                                apply(
                                    List.of(
                                        Backbone.SLICE.set(translated),
                                        Extensions.resubmit(Tables.TUNNELS))))));
          });
    }
    crossing
        .tunnels()
        .forEach(
            (edgeNode, next) ->
                rules.add(
                    rule(
                        Tables.NEXT_TUNNEL,
                        NORMAL,
                        Backbone.encapsulated().setExact(MatchField.ETH_DST, edgeNode).build(),
                        apply(next.label().enter()),
                        mark(next.area()),
                        goTo(Tables.SLICE_TRANSLATION))));
    return rules;
  }

  private static List<OFAction> actions(NodeRole.Bucket bucket) {
    OFAction output = Actions.output(OFPort.of(bucket.port()));
    return bucket.failure() == NodeRole.ANY
        ? List.of(output)
        : List.of(Backbone.FAILURE.set(bucket.failure()), output);
  }
}
