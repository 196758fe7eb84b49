package io.haulbed.controller.routing;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.packet.Transport;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.Hosts;
import io.haulbed.controller.view.SwitchPort;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TransportPort;

/**
 * One direction of the traffic between two hosts. The IP addresses are 0.0.0.0 unless it is IPv4,
 * and the MACs are null on a pipeline that routes by IP.
 *
 * @param transport null if the flow is all of that traffic, or is not IPv4
 */
public record Flow(
    @Nullable MacAddress source,
    @Nullable MacAddress destination,
    EthType type,
    IPv4Address sourceIp,
    IPv4Address destinationIp,
    @Nullable Transport transport) {
  static Flow of(Frame frame, Pipeline pipeline, FlowKey key) {
    boolean byIp = pipeline.routesByIp();
    return new Flow(
        byIp ? null : frame.source(),
        byIp ? null : frame.destination(),
        frame.type(),
        frame.sourceIp(),
        frame.destinationIp(),
        key == FlowKey.FIVE_TUPLE && frame.is(EthType.IPv4) ? Transport.read(frame) : null);
  }

  /** Undoes {@link #enteringAt}. */
  static Flow of(Match match) {
    IpProtocol protocol = match.get(MatchField.IP_PROTO);
    boolean tcp = IpProtocol.TCP.equals(protocol);
    return new Flow(
        match.get(MatchField.ETH_SRC),
        match.get(MatchField.ETH_DST),
        match.get(MatchField.ETH_TYPE),
        requireNonNullElse(match.get(MatchField.IPV4_SRC), IPv4Address.NONE),
        requireNonNullElse(match.get(MatchField.IPV4_DST), IPv4Address.NONE),
        protocol == null
            ? null
            : new Transport(
                protocol.getIpProtocolNumber(),
                port(match, tcp ? MatchField.TCP_SRC : MatchField.UDP_SRC),
                port(match, tcp ? MatchField.TCP_DST : MatchField.UDP_DST)));
  }

  private static int port(Match match, MatchField<TransportPort> field) {
    return requireNonNullElse(match.get(field), TransportPort.NONE).getPort();
  }

  /** Matches the flow's packets that come in at a port. */
  public Match enteringAt(SwitchPort in, Pipeline pipeline) {
    Match.Builder match =
        pipeline
            .newMatch()
            .setExact(MatchField.IN_PORT, OFPort.of(in.number()))
            .setExact(MatchField.ETH_TYPE, type);
    if (source != null && destination != null) {
      match.setExact(MatchField.ETH_SRC, source).setExact(MatchField.ETH_DST, destination);
    }
    if (isIpv4()) {
      match.setExact(MatchField.IPV4_SRC, sourceIp).setExact(MatchField.IPV4_DST, destinationIp);
    }
    if (transport != null) {
      match.setExact(MatchField.IP_PROTO, IpProtocol.of((short) transport.protocol()));
      if (transport.hasPorts()) {
        boolean tcp = transport.protocol() == Transport.TCP;
        match
            .setExact(
                tcp ? MatchField.TCP_SRC : MatchField.UDP_SRC,
                TransportPort.of(transport.sourcePort()))
            .setExact(
                tcp ? MatchField.TCP_DST : MatchField.UDP_DST,
                TransportPort.of(transport.destinationPort()));
      }
    }
    return match.build();
  }

  boolean isIpv4() {
    return type.equals(EthType.IPv4);
  }

  @Nullable Host sender(Hosts hosts) {
    return source == null ? hosts.withIp(sourceIp) : hosts.withMac(source);
  }

  @Nullable Host receiver(Hosts hosts) {
    return destination == null ? hosts.withIp(destinationIp) : hosts.withMac(destination);
  }

  /** Whether a host is the receiver, or may have been until it was forgotten. */
  boolean mayBeFor(MacAddress mac, Hosts hosts) {
    if (destination != null) {
      return destination.equals(mac);
    }
    Host receiver = receiver(hosts);
    return receiver == null ? hosts.withMac(mac) == null : receiver.mac().equals(mac);
  }
}
