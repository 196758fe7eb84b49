package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Actions;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.RuleCookie.Kind;
import io.haulbed.openflow.reroute.RuleCookie.Role;
import io.haulbed.openflow.reroute.Tunnels;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/**
 * The flow-mods that point forwarding rules at their fallback: the backup path in a switch node,
 * and the way back elsewhere. Each picks its rules by cookie, so their number does not grow with
 * the table, and sending one twice does no harm.
 */
final class Reroutes {
  private Reroutes() {}

  /** For every tunnel that leaves by a dead port. */
  static List<OFMessage> awayFrom(int dead, Collection<Integer> ports) {
    return Stream.concat(ports.stream().filter(port -> port != dead), Stream.of(RuleCookie.BACK))
        .map(fallback -> redirect(FACTORY.matchWildcardAll(), RuleCookie.OUT_MASK, dead, fallback))
        .toList();
  }

  /** For a tunnel whose packets come back, so that later ones are spared the round trip. */
  static List<OFMessage> after(RuleCookie hit, MacAddress versioned, IPv4Address receiver) {
    Match tunnel = Tunnels.towards(receiver).setExact(MatchField.ETH_SRC, versioned).build();
    return Stream.of(hit.out(), RuleCookie.BACK)
        .map(fallback -> redirect(tunnel, 0, 0, fallback))
        .toList();
  }

  private static OFMessage redirect(Match match, long outMask, int out, int fallback) {
    long mask = RuleCookie.KIND_MASK | RuleCookie.FALLBACK_MASK | outMask;
    OFPort port = fallback == RuleCookie.BACK ? OFPort.IN_PORT : OFPort.of(fallback);
    return FACTORY
        .buildFlowModify()
        .setTableId(Tunnels.TABLE)
        .setMatch(match)
        .setCookie(
            new RuleCookie(Kind.FORWARDING, Role.COMMON, out, fallback).pack().and(U64.of(mask)))
        .setCookieMask(U64.of(mask))
        .setInstructions(
            List.of(FACTORY.instructions().applyActions(List.of(Actions.output(port)))))
        .build();
  }
}
