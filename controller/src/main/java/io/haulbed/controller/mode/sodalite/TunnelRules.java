package io.haulbed.controller.mode.sodalite;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.reroute.LinkFrames;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.RuleCookie.Kind;
import io.haulbed.openflow.reroute.Tunnels;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFAggregateStatsRequest;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionWriteMetadata;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U64;

/** The flow-mods of tunnels. Table 0 gives a packet its version, and table 1 forwards it. */
public final class TunnelRules {
  /** No rule of plain traffic is this high. */
  static final int LOWEST_PRIORITY = 1000;

  private static final int ENTRANCE_PRIORITY = 1001;
  private static final int PRIORITY = 100;

  /** What a first switch's rule tells a restarted controller. */
  record Entrance(Tunnel.Key key, Tunnel.Purpose purpose, int port, int version) {}

  private TunnelRules() {}

  /** Every switch has these. A tunnel that nobody announced is dropped, and so is a beacon. */
  static List<OFMessage> standing() {
    Match beacons =
        FACTORY
            .buildMatch()
            .setExact(MatchField.ETH_TYPE, LinkFrames.TYPE)
            .setExact(MatchField.ETH_DST, LinkFrames.BEACON_GROUP)
            .build();
    return List.of(
        Rules.add(Pipeline.PLAIN, 0, LOWEST_PRIORITY, beacons, List.of()),
        Rules.add(
            Pipeline.PLAIN,
            0,
            LOWEST_PRIORITY,
            gtp(Tunnels.marked(0), Tunnels.MARK_MASK),
            List.of()),
        Rules.add(
                Pipeline.PLAIN,
                0,
                LOWEST_PRIORITY,
                gtp(Tunnels.versioned(0, 0), Tunnels.VERSIONED_MASK),
                List.of())
            .createBuilder()
            .setInstructions(List.of(FACTORY.instructions().gotoTable(Tunnels.TABLE)))
            .build());
  }

  /** A regress or switch rule also shows its packets to the node's agent. */
  public static OFFlowMod add(IPv4Address receiver, MacAddress versioned, Protection.Rule rule) {
    List<OFAction> actions =
        new ArrayList<>(List.of(Actions.output(OFPort.of(rule.cookie().out()))));
    if (rule.cookie().kind() != Kind.FORWARDING) {
      actions.add(Actions.output(OFPort.CONTROLLER));
    }
    return FACTORY
        .buildFlowAdd()
        .setTableId(Tunnels.TABLE)
        .setPriority(PRIORITY)
        .setCookie(rule.cookie().pack())
        .setMatch(
            Tunnels.towards(receiver)
                .setExact(MatchField.ETH_SRC, versioned)
                .setExact(MatchField.IN_PORT, OFPort.of(rule.in().number()))
                .build())
        .setInstructions(List.of(FACTORY.instructions().applyActions(actions)))
        .build();
  }

  /** The metadata is of no use to the switch. It keeps the session's number through a restart. */
  static OFFlowMod addEntrance(Entrance entrance, U64 cookie) {
    Tunnel.Purpose purpose = entrance.purpose();
    MacAddress versioned = Tunnels.versioned(entrance.key().teid(), entrance.version());
    return FACTORY
        .buildFlowAdd()
        .setPriority(ENTRANCE_PRIORITY)
        .setCookie(cookie)
        .setMatch(entering(entrance).build())
        .setInstructions(
            List.of(
                FACTORY
                    .instructions()
                    .applyActions(
                        List.of(FACTORY.actions().setField(FACTORY.oxms().ethSrc(versioned)))),
                FACTORY
                    .instructions()
                    .writeMetadata(
                        U64.of(purpose.session() << 1 | (purpose.uplink() ? 1 : 0)), U64.NO_MASK),
                FACTORY.instructions().gotoTable(Tunnels.TABLE)))
        .build();
  }

  /** Null for any other rule. */
  static @Nullable Entrance readEntrance(OFFlowStatsEntry rule) {
    MacAddress versioned = null;
    U64 metadata = null;
    for (OFInstruction instruction : rule.getInstructions()) {
      if (instruction instanceof OFInstructionWriteMetadata write) {
        metadata = write.getMetadata();
      } else if (instruction instanceof OFInstructionApplyActions apply
          && apply.getActions().size() == 1
          && apply.getActions().get(0) instanceof OFActionSetField set
          && set.getField().getValue() instanceof MacAddress mac) {
        versioned = mac;
      }
    }
    Match match = rule.getMatch();
    if (rule.getPriority() != ENTRANCE_PRIORITY
        || versioned == null
        || metadata == null
        || !Stream.<MatchField<?>>of(MatchField.IN_PORT, MatchField.IPV4_SRC, MatchField.IPV4_DST)
            .allMatch(match::isExact)) {
      return null;
    }
    return new Entrance(
        new Tunnel.Key(match.get(MatchField.IPV4_DST), Tunnels.teid(versioned)),
        new Tunnel.Purpose(
            metadata.getValue() >>> 1,
            (metadata.getValue() & 1) == 1,
            match.get(MatchField.IPV4_SRC)),
        match.get(MatchField.IN_PORT).getPortNumber(),
        Tunnels.version(versioned));
  }

  static U64 entranceCookie(Tunnel tunnel) {
    return U64.of(RuleCookie.TUNNEL | Integer.toUnsignedLong(tunnel.number));
  }

  static OFFlowMod deleteEntrance(Entrance entrance) {
    return Rules.delete(Pipeline.PLAIN, ENTRANCE_PRIORITY, entering(entrance).build());
  }

  static OFFlowMod deleteVersion(Tunnel.Key key, int version) {
    return delete(
        Tunnels.towards(key.receiver())
            .setExact(MatchField.ETH_SRC, Tunnels.versioned(key.teid(), version)));
  }

  static OFFlowMod deleteAllVersions(Tunnel.Key key) {
    return delete(
        Tunnels.towards(key.receiver())
            .setMasked(
                MatchField.ETH_SRC, Tunnels.versioned(key.teid(), 0), Tunnels.ANY_VERSION_MASK));
  }

  static OFFlowStatsRequest list() {
    return FACTORY
        .buildFlowStatsRequest()
        .setTableId(Tunnels.TABLE)
        .setOutPort(OFPort.ANY)
        .setOutGroup(OFGroup.ANY)
        .setCookie(U64.of(RuleCookie.TUNNEL))
        .setCookieMask(U64.of(RuleCookie.TUNNEL_MASK))
        .build();
  }

  static OFAggregateStatsRequest count() {
    return FACTORY
        .buildAggregateStatsRequest()
        .setTableId(TableId.ALL)
        .setOutPort(OFPort.ANY)
        .setOutGroup(OFGroup.ANY)
        .setCookie(U64.of(RuleCookie.TUNNEL))
        .setCookieMask(U64.of(RuleCookie.TUNNEL_MASK))
        .build();
  }

  private static OFFlowMod delete(Match.Builder match) {
    return FACTORY
        .buildFlowDelete()
        .setTableId(Tunnels.TABLE)
        .setOutPort(OFPort.ANY)
        .setOutGroup(OFGroup.ANY)
        .setMatch(match.build())
        .build();
  }

  private static Match.Builder entering(Entrance entrance) {
    return Tunnels.towards(entrance.key().receiver())
        .setExact(MatchField.IN_PORT, OFPort.of(entrance.port()))
        .setExact(MatchField.ETH_SRC, Tunnels.marked(entrance.key().teid()))
        .setExact(MatchField.IPV4_SRC, entrance.purpose().sender());
  }

  private static Match gtp(MacAddress source, MacAddress mask) {
    return FACTORY
        .buildMatch()
        .setExact(MatchField.ETH_TYPE, EthType.IPv4)
        .setExact(MatchField.IP_PROTO, IpProtocol.UDP)
        .setExact(MatchField.UDP_DST, TransportPort.of(Tunnels.GTP_U_PORT))
        .setMasked(MatchField.ETH_SRC, source, mask)
        .build();
  }
}
