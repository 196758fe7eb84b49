package io.haulbed.controller.core;

import io.haulbed.controller.discovery.LinkListener;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.packet.Packet;
import io.haulbed.openflow.DatagramResponder;
import io.haulbed.openflow.Endpoint;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.types.MacAddress;

/** A way of routing. Each call comes after the view has taken in the event. */
public interface Mode extends LinkListener {
  /**
   * A switch has connected. Its links follow as they are discovered.
   *
   * @param rules what it still holds of the rules that were added through {@code Rules}
   */
  void switchUp(long dpid, List<OFFlowStatsEntry> rules);

  /** A host was found, has moved, or turned out not to be where it seemed. */
  void hostChanged(MacAddress mac);

  /** A unicast packet, other than ARP, matched no rule. */
  void packetIn(Packet packet);

  /** A rule from {@code Rules.expiring} has been idle for its time, and is gone. */
  default void ruleExpired(long dpid, OFFlowRemoved rule) {}

  /**
   * Opens the mode's own sockets. It is the one call that does not come on the controller's thread.
   *
   * @param openFlow the address at which switches connect
   */
  default void listenBeside(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {}

  /** Takes HTTP requests, two ports above OpenFlow's. If empty, that port stays closed. */
  default Optional<Api> api() {
    return Optional.empty();
  }

  /** Takes UDP datagrams at the controller's address and port. If empty, that port stays closed. */
  default Optional<DatagramResponder> datagramResponder() {
    return Optional.empty();
  }
}
