package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.mobile.BaseStations;
import io.haulbed.orchestrator.lab.wire.TeidMarks;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.SessionStep;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The headers of the packet that a flow's path is traced with, as they change along the way.
 *
 * @param transport in Open vSwitch's flow syntax
 * @param vlan its tag, or 0
 * @param header null unless it is in one of mode xhaul's tunnels
 * @param label its MPLS label, or 0
 */
record TracedPacket(
    PlannedHost from,
    PlannedHost to,
    String transport,
    String sourceMac,
    int vlan,
    @Nullable TunnelHeader header,
    int label) {
  private static final Pattern LABELLING = Pattern.compile("pop_mpls|mpls\\(label=(\\d+)");
  private static final Pattern TAGGING = Pattern.compile("pop_vlan|push_vlan\\(vid=(\\d+)");
  private static final Pattern NEW_SOURCE = Pattern.compile("set\\(eth\\(src=([0-9a-f:]{17})");

  /** As a host sends it, with no tag, tunnel header or label. */
  private TracedPacket(PlannedHost from, PlannedHost to, String transport, String sourceMac) {
    this(from, to, transport, sourceMac, 0, null, 0);
  }

  static TracedPacket of(PlannedFlow flow) {
    String transport =
        switch (flow.type()) {
          case TCP -> "tcp,tcp_src=" + flow.dataPort() + ",tcp_dst=" + flow.serverPort();
          case UDP -> "udp,udp_src=" + flow.dataPort() + ",udp_dst=" + flow.serverPort();
          case PING -> "icmp,icmp_type=8";
        };
    return new TracedPacket(flow.from(), flow.to(), transport, flow.from().mac());
  }

  static TracedPacket inTunnel(SessionStep ends, boolean marked) {
    return new TracedPacket(
        ends.cell(),
        ends.core(),
        "udp,udp_src=2152,udp_dst=2152",
        marked ? TeidMarks.mac(ends.uplinkTeid()) : ends.cell().mac());
  }

  /** From where the mobile is now, with the addresses of the flow's own ends. */
  static TracedPacket onBearer(PlannedFlow flow, BaseStations.Ends ends) {
    PlannedHost from =
        new PlannedHost(
            ends.station(), requireNonNull(flow.tunnel()).fromIp(), 0, "", flow.from().mac(), null);
    PlannedHost to = new PlannedHost(ends.far(), flow.targetIp(), 0, "", flow.to().mac(), null);
    return new TracedPacket(from, to, of(flow).transport(), from.mac());
  }

  String fields(int inputPort, String destinationMac) {
    if (label != 0) {
      return "mpls,mpls_bos=1,mpls_ttl=64,mpls_label=" + label + ",in_port=" + inputPort;
    }
    if (header != null) {
      return header.flow(inputPort);
    }
    return transport
        + ",in_port="
        + inputPort
        + ",nw_ttl=64,dl_src="
        + sourceMac
        + ",dl_dst="
        + destinationMac
        + (vlan == 0 ? "" : ",dl_vlan=" + vlan)
        + ",nw_src="
        + from.ip()
        + ",nw_dst="
        + to.ip();
  }

  /** What a switch's datapath actions make of it. */
  TracedPacket after(String actions) {
    return new TracedPacket(
        from,
        to,
        transport,
        last(NEW_SOURCE, actions).map(set -> set.group(1)).orElse(sourceMac),
        last(TAGGING, actions)
            .map(tag -> tag.group(1) == null ? 0 : Integer.parseInt(tag.group(1)))
            .orElse(vlan),
        TunnelHeader.after(header, actions),
        last(LABELLING, actions)
            .map(set -> set.group(1) == null ? 0 : Integer.parseInt(set.group(1)))
            .orElse(label));
  }

  TracedPacket untagged() {
    return new TracedPacket(from, to, transport, sourceMac);
  }

  TracedPacket decapsulated() {
    return new TracedPacket(
        from, to, transport, sourceMac, requireNonNull(header).segment(), null, 0);
  }

  /** The same packet, sent to a host that will pass it on. */
  TracedPacket handedTo(PlannedHost next) {
    return new TracedPacket(from, next, transport, sourceMac, vlan, header, label);
  }

  private static Optional<MatchResult> last(Pattern pattern, String actions) {
    return pattern.matcher(actions).results().reduce((earlier, later) -> later);
  }
}
