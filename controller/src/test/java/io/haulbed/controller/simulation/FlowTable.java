package io.haulbed.controller.simulation;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Frame;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.protocol.match.MatchFields;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TransportPort;

/** A one-table pipeline with exact matches and a single output per rule. */
final class FlowTable {
  private record Key(int priority, Set<Object> fields) {}

  private final Map<Key, OFFlowMod> rules = new LinkedHashMap<>();
  private final Map<Key, Long> usedAt = new HashMap<>();
  private final Map<Long, Integer> counts = new HashMap<>();
  private final VirtualTime time;
  private final Consumer<OFMessage> report;

  FlowTable(VirtualTime time, Consumer<OFMessage> report) {
    this.time = time;
    this.report = report;
  }

  void apply(OFFlowMod change) {
    Set<Object> fields = new HashSet<>();
    for (MatchField<?> field : change.getMatch().getMatchFields()) {
      fields.add(List.of(field.id, change.getMatch().get(field)));
    }
    Key key = new Key(change.getPriority(), fields);
    switch (change.getCommand()) {
      case ADD -> {
        rules.put(key, change);
        usedAt.put(key, time.nanos());
        if (change.getIdleTimeout() > 0) {
          expireWhenIdle(key, change);
        }
      }
      case DELETE_STRICT -> rules.remove(key);
      default -> throw new AssertionError("not simulated: " + change);
    }
  }

  Map<Long, Integer> takeCounts() {
    Map<Long, Integer> taken = Map.copyOf(counts);
    counts.clear();
    return taken;
  }

  void clear() {
    rules.clear();
  }

  /** The rules other than the table-miss rule. */
  List<OFFlowStatsEntry> entries() {
    return rules.values().stream()
        .filter(rule -> rule.getPriority() > 0)
        .map(
            rule ->
                FACTORY
                    .buildFlowStatsEntry()
                    .setCookie(rule.getCookie())
                    .setPriority(rule.getPriority())
                    .setMatch(rule.getMatch())
                    .setInstructions(rule.getInstructions())
                    .build())
        .toList();
  }

  /** Where a frame goes; empty if it is dropped. */
  Optional<OFPort> lookUp(int inPort, Frame frame) {
    Set<Object> fields = fieldsOf(inPort, frame);
    Optional<Key> match =
        rules.keySet().stream()
            .filter(key -> fields.containsAll(key.fields()))
            .max(Comparator.comparingInt(Key::priority));
    match.ifPresent(
        key -> {
          usedAt.put(key, time.nanos());
          counts.merge(rules.get(key).getCookie().getValue(), 1, Integer::sum);
        });
    return match
        .flatMap(key -> rules.get(key).getInstructions().stream().findFirst())
        .map(instruction -> ((OFInstructionApplyActions) instruction).getActions().get(0))
        .map(action -> ((OFActionOutput) action).getPort());
  }

  private static Set<Object> fieldsOf(int inPort, Frame frame) {
    Set<Object> fields =
        new HashSet<>(
            List.of(
                List.of(MatchFields.IN_PORT, OFPort.of(inPort)),
                List.of(MatchFields.ETH_SRC, frame.source()),
                List.of(MatchFields.ETH_DST, frame.destination()),
                List.of(MatchFields.ETH_TYPE, frame.type()),
                List.of(MatchFields.IPV4_SRC, frame.sourceIp()),
                List.of(MatchFields.IPV4_DST, frame.destinationIp())));
    if (frame.is(EthType.IPv4) && frame.bytes().length >= 38) {
      ByteBuffer bytes = ByteBuffer.wrap(frame.bytes());
      // Open vSwitch shows no ports in any fragment.
      int ports = (bytes.getShort(20) & 0x3fff) == 0 ? bytes.getInt(34) : 0;
      fields.add(List.of(MatchFields.IP_PROTO, IpProtocol.of((short) (bytes.get(23) & 0xff))));
      fields.add(List.of(MatchFields.UDP_SRC, TransportPort.of(ports >>> 16)));
      fields.add(List.of(MatchFields.UDP_DST, TransportPort.of(ports & 0xffff)));
    }
    return fields;
  }

  private void expireWhenIdle(Key key, OFFlowMod rule) {
    if (!rule.equals(rules.get(key))) {
      return;
    }
    Duration left =
        Duration.ofSeconds(rule.getIdleTimeout()).minusNanos(time.nanos() - usedAt.get(key));
    if (left.compareTo(Duration.ZERO) > 0) {
      time.after(left, () -> expireWhenIdle(key, rule));
      return;
    }
    rules.remove(key);
    if (rule.getFlags().contains(OFFlowModFlags.SEND_FLOW_REM)) {
      report.accept(
          FACTORY
              .buildFlowRemoved()
              .setReason(OFFlowRemovedReason.IDLE_TIMEOUT)
              .setTableId(rule.getTableId())
              .setCookie(rule.getCookie())
              .setPriority(rule.getPriority())
              .setMatch(rule.getMatch())
              .build());
    }
  }
}
