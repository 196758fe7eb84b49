package io.haulbed.controller.mode.softmow.leaf;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.region.Device;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.wan.Directory;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U32;
import org.projectfloodlight.openflow.types.U64;

/** A physical switch, from when a leaf takes it until it lets go or the connection ends. */
final class MplsSwitch implements Device {
  private static final int LOWEST_PRIORITY = 100;
  private static final long TAG_BITS = 0xffff_ffffL;

  private final Connection connection;
  private final Directory directory;

  /** The cookie tells these rules from earlier masters'. Its last bit marks those with a label. */
  private final int tag = ThreadLocalRandom.current().nextInt() << 1;

  MplsSwitch(Connection connection, Directory directory) {
    this.connection = connection;
    this.directory = directory;
  }

  /** A packet with an unknown label is dropped; any other that has no rule comes up. */
  CompletableFuture<Void> prepare() {
    Match labelled =
        FACTORY.buildMatch().setExact(MatchField.ETH_TYPE, EthType.MPLS_UNICAST).build();
    return connection.apply(
        List.of(
            Rules.add(Pipeline.PLAIN, tag, 1, labelled, List.of()),
            Rules.add(
                Pipeline.PLAIN,
                tag,
                0,
                FACTORY.buildMatch().build(),
                List.of(Actions.output(OFPort.CONTROLLER)))));
  }

  @Override
  public CompletableFuture<?> put(LabelRule rule) {
    boolean comesLabelled = rule.key().kind() == LabelRule.Kind.LABELLED;
    List<OFAction> actions = new ArrayList<>();
    directory
        .site(rule.out())
        .ifPresent(site -> actions.add(Actions.setDestination(MacAddress.of(site.mac()))));
    if (rule.label() == 0 && comesLabelled) {
      actions.add(FACTORY.actions().popMpls(EthType.IPv4));
    } else if (rule.label() != 0 && !comesLabelled) {
      actions.add(FACTORY.actions().pushMpls(EthType.MPLS_UNICAST));
    }
    if (rule.label() != 0 && rule.label() != rule.key().label()) {
      actions.add(FACTORY.actions().setField(FACTORY.oxms().mplsLabel(U32.of(rule.label()))));
    }
    actions.add(Actions.output(port(rule.out())));
    OFFlowMod add =
        Rules.add(
            Pipeline.PLAIN,
            comesLabelled ? tag | 1 : tag,
            priority(rule.key()),
            match(rule.key()),
            actions);
    return connection.apply(
        List.of(rule.idleSeconds() == 0 ? add : Rules.expiring(add, rule.idleSeconds())));
  }

  @Override
  public CompletableFuture<?> delete(LabelRule rule) {
    return connection.apply(
        List.of(Rules.delete(Pipeline.PLAIN, priority(rule.key()), match(rule.key()))));
  }

  @Override
  public void emit(StackProbe probe) {
    send(OFPort.CONTROLLER, port(probe.top().port()), ProbeFrames.write(probe));
  }

  @Override
  public void sweep(boolean labelsToo) {
    OFFlowStatsRequest all =
        FACTORY
            .buildFlowStatsRequest()
            .setTableId(TableId.ZERO)
            .setOutPort(OFPort.ANY)
            .setOutGroup(OFGroup.ANY)
            .setCookie(Rules.cookie(0))
            .setCookieMask(U64.of(~TAG_BITS))
            .build();
    Async.forget(
        connection
            .requestParts(all)
            .thenAccept(
                parts ->
                    parts.stream()
                        .flatMap(part -> part.getEntries().stream())
                        .map(rule -> Rules.tagOf(rule.getCookie()))
                        .distinct()
                        .filter(other -> (other & ~1) != tag && (labelsToo || (other & 1) == 0))
                        .forEach(
                            other ->
                                connection.send(
                                    FACTORY
                                        .buildFlowDelete()
                                        .setTableId(TableId.ZERO)
                                        .setOutPort(OFPort.ANY)
                                        .setOutGroup(OFGroup.ANY)
                                        .setCookie(Rules.cookie(other))
                                        .setCookieMask(U64.NO_MASK)
                                        .build()))));
  }

  /** The release that an idle uplink calls for (section 5.1). */
  static Optional<Release> idle(long port, OFFlowRemoved removed) {
    IPv4Address source = removed.getMatch().get(MatchField.IPV4_SRC);
    IPv4Address destination = removed.getMatch().get(MatchField.IPV4_DST);
    if (removed.getReason() != OFFlowRemovedReason.IDLE_TIMEOUT
        || source == null
        || destination == null) {
      return Optional.empty();
    }
    boolean dedicated = removed.getPriority() == LOWEST_PRIORITY + LabelRule.Kind.UPLINK.rank();
    return Optional.of(
        new Release(new Bearer.Id(source.getInt(), destination.getInt(), dedicated), port, true));
  }

  /** Like any packet, it may be lost. */
  void send(OFPort in, OFPort out, byte[] frame) {
    connection.offer(
        FACTORY
            .buildPacketOut()
            .setBufferId(OFBufferId.NO_BUFFER)
            .setInPort(in)
            .setActions(List.of(Actions.output(out)))
            .setData(frame)
            .build());
  }

  static OFPort port(long port) {
    return OFPort.of(Directory.number(port));
  }

  private static int priority(LabelRule.Key key) {
    return LOWEST_PRIORITY + key.kind().rank();
  }

  private static Match match(LabelRule.Key key) {
    Match.Builder match = FACTORY.buildMatch().setExact(MatchField.IN_PORT, port(key.port()));
    return key.kind() == LabelRule.Kind.LABELLED
        ? match
            .setExact(MatchField.ETH_TYPE, EthType.MPLS_UNICAST)
            .setExact(MatchField.MPLS_LABEL, U32.of(key.label()))
            .build()
        : match
            .setExact(MatchField.ETH_TYPE, EthType.IPv4)
            .setExact(MatchField.IPV4_SRC, IPv4Address.of(key.source()))
            .setExact(MatchField.IPV4_DST, IPv4Address.of(key.destination()))
            .build();
  }
}
