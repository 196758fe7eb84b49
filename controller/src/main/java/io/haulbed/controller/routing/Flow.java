package io.haulbed.controller.routing;

import static io.haulbed.openflow.Messages.FACTORY;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.packet.Transport;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.Hosts;
import io.haulbed.controller.view.SwitchPort;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMatchV3;
import org.projectfloodlight.openflow.protocol.OFOxmList;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.protocol.oxm.OFOxm;
import org.projectfloodlight.openflow.protocol.oxm.OFOxms;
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
  /** 2^64 divided by the golden ratio. */
  private static final long SCATTER = 0x9e37_79b9_7f4a_7c15L;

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
    // Loxi's builder would sort all fields again for each that is set.
    OFOxms oxms = FACTORY.oxms();
    List<OFOxm<?>> fields = new ArrayList<>();
    ((OFMatchV3) pipeline.newMatch().build()).getOxmList().forEach(fields::add);
    fields.add(oxms.inPort(OFPort.of(in.number())));
    fields.add(oxms.ethType(type));
    if (source != null && destination != null) {
      fields.add(oxms.ethSrc(source));
      fields.add(oxms.ethDst(destination));
    }
    if (isIpv4()) {
      fields.add(oxms.ipv4Src(sourceIp));
      fields.add(oxms.ipv4Dst(destinationIp));
    }
    if (transport != null) {
      fields.add(oxms.ipProto(IpProtocol.of((short) transport.protocol())));
      if (transport.hasPorts()) {
        boolean tcp = transport.protocol() == Transport.TCP;
        TransportPort from = TransportPort.of(transport.sourcePort());
        TransportPort to = TransportPort.of(transport.destinationPort());
        fields.add(tcp ? oxms.tcpSrc(from) : oxms.udpSrc(from));
        fields.add(tcp ? oxms.tcpDst(to) : oxms.udpDst(to));
      }
    }
    return FACTORY.matchV3(OFOxmList.ofList(fields));
  }

  /** The same flow with the view's own address objects, so that a route keeps no copies alive. */
  Flow sharing(Hosts hosts) {
    Host from = sender(hosts);
    Host to = receiver(hosts);
    if (from == null
        || to == null
        || !from.ip().equals(sourceIp)
        || !to.ip().equals(destinationIp)) {
      return this;
    }
    return new Flow(
        source == null ? null : from.mac(),
        destination == null ? null : to.mac(),
        type,
        from.ip(),
        to.ip(),
        transport);
  }

  /** A record's own hash gives many pairs of neighbouring addresses the same value. */
  @Override
  public int hashCode() {
    long hash = (sourceIp.getInt() * SCATTER + destinationIp.getInt()) * SCATTER;
    hash = (hash + (source == null ? 0 : source.getLong())) * SCATTER;
    hash = (hash + (destination == null ? 0 : destination.getLong())) * SCATTER;
    return Long.hashCode((hash + Objects.hashCode(transport)) * SCATTER) + type.getValue();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Flow flow
        && sourceIp.equals(flow.sourceIp)
        && destinationIp.equals(flow.destinationIp)
        && Objects.equals(source, flow.source)
        && Objects.equals(destination, flow.destination)
        && type.equals(flow.type)
        && Objects.equals(transport, flow.transport);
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
