package io.haulbed.controller.mode.xhaul;

import io.haulbed.controller.tunnels.NodeRole;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Crankback;
import io.haulbed.openflow.slices.KeptRules;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** What the controller has put into one switch since it connected. Methods return what to send. */
final class TransportNode {
  private static final int OWNER = 0x5843;

  private record Duty(Backbone.Label label, @Nullable NodeRole role, int firstGroup) {
    List<OFFlowAdd> entries() {
      return role == null
          ? List.of(TransportRules.end(label))
          : role.entries().stream()
              .map(entry -> TransportRules.entry(label, entry, firstGroup))
              .toList();
    }
  }

  private final KeptRules rules = new KeptRules(OWNER);
  private final Set<Integer> inheritedGroups;

  /** Tunnels that do the same at this node share groups. The value is the first group's ID. */
  private final Map<List<List<NodeRole.Bucket>>, Integer> groups = new HashMap<>();

  private final Map<Backbone.Label, Duty> duties = new HashMap<>();
  private int nextGroup;

  /** The groups that it holds already stay in use until {@link #retain}. */
  TransportNode(Set<Integer> inheritedGroups) {
    this.inheritedGroups = new HashSet<>(inheritedGroups);
    nextGroup = inheritedGroups.stream().max(Integer::compare).orElse(0) + 1;
  }

  /** With no role, the tunnel ends at this inter-area node. */
  void add(Backbone.Label label, @Nullable NodeRole role, List<OFMessage> messages) {
    if (!duties.containsKey(label)) {
      Duty duty =
          new Duty(label, role, role == null ? 0 : share(TransportRules.groups(role), messages));
      duties.put(label, duty);
      duty.entries().forEach(entry -> messages.add(rules.stamp(entry, duty.firstGroup())));
    }
  }

  List<OFMessage> add(List<OFFlowAdd> others) {
    return rules.add(others);
  }

  /** Deletes all else, with the shortcuts of the tunnels that go. */
  List<OFMessage> retain(Set<Backbone.Label> tunnels, List<OFFlowAdd> others) {
    List<OFMessage> messages = new ArrayList<>(rules.retain(others));
    for (Duty duty : duties.values()) {
      if (!tunnels.contains(duty.label())) {
        duty.entries().forEach(entry -> messages.add(KeptRules.delete(entry)));
        if (duty.role() != null && !duty.role().recovers().isEmpty()) {
          messages.add(KeptRules.delete(Crankback.shortcut(duty.label(), duty.firstGroup())));
        }
      }
    }
    duties.keySet().retainAll(tunnels);
    Set<Integer> used = duties.values().stream().map(Duty::firstGroup).collect(Collectors.toSet());
    groups.forEach(
        (buckets, first) -> {
          for (int i = 0; i < buckets.size() && !used.contains(first); i++) {
            messages.add(TransportRules.deleteGroup(first + i));
          }
        });
    groups.values().retainAll(used);
    inheritedGroups.forEach(id -> messages.add(TransportRules.deleteGroup(id)));
    inheritedGroups.clear();
    return messages;
  }

  private int share(List<List<NodeRole.Bucket>> buckets, List<OFMessage> messages) {
    return groups.computeIfAbsent(
        buckets,
        any -> {
          int first = nextGroup;
          nextGroup += Crankback.GROUPS;
          for (int i = 0; i < buckets.size(); i++) {
            messages.add(TransportRules.addGroup(first + i, buckets.get(i)));
          }
          return first;
        });
  }
}
