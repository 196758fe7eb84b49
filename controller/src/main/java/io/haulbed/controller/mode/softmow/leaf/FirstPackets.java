package io.haulbed.controller.mode.softmow.leaf;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.mode.softmow.region.Post;
import io.haulbed.controller.mode.softmow.region.RegionController;
import io.haulbed.controller.packet.Arp;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;

/** Takes what a site sends that no rule matches: it answers ARP, and asks for a plain bearer. */
final class FirstPackets {
  private static final int MOST_FLOWS = 4096;
  private static final int MOST_PACKETS = 256;

  /** A tenth of a second apart. They bridge a change that the tree is still catching up with. */
  private static final int TRIES = 10;

  private static final int ARP_FRAME_BYTES = 60;

  /** Ethernet, IPv4, the lengths of their addresses, and a reply's code. */
  private static final long ARP_REPLY = 0x0001_0800_06_04_0002L;

  private final Post post;
  private final RegionController controller;
  private final Map<Bearer, List<byte[]>> held = new HashMap<>();

  FirstPackets(Post post, RegionController controller) {
    this.post = post;
    this.controller = controller;
  }

  void take(MplsSwitch device, long port, WanLayout.Site site, Frame frame) {
    Arp arp = Arp.read(frame);
    if (arp != null && arp.isRequest()) {
      answer(device, port, frame.source(), arp);
    } else if (frame.is(EthType.IPv4) && !frame.isForGroup()) {
      Directory directory = post.directory();
      Bearer.Id id =
          new Bearer.Id(frame.sourceIp().getInt(), frame.destinationIp().getInt(), false);
      long peer = directory.portOfAddress(id.destination()).orElse(0L);
      // Any other source is a mobile's, which needs a dedicated bearer.
      boolean isPlain =
          directory
              .portOfAddress(id.source())
              .map(own -> own == port)
              .orElse(!site.routes().isEmpty() && peer != 0);
      if (isPlain && peer != port) {
        hold(
            device,
            new Bearer(
                id, port, peer, Cost.ANY, List.of(), directory.layout().idleSeconds(), false),
            frame.bytes());
      }
    }
  }

  private void hold(MplsSwitch device, Bearer bearer, byte[] frame) {
    List<byte[]> waiting = held.get(bearer);
    if (waiting != null) {
      if (waiting.size() < MOST_PACKETS) {
        waiting.add(frame);
      }
    } else if (held.size() < MOST_FLOWS) {
      List<byte[]> packets = new ArrayList<>(List.of(frame));
      held.put(bearer, packets);
      Async.onFailure(
          Async.persist(post.scheduler(), TRIES, () -> controller.request(new Serve(bearer, 0, 0)))
              .whenComplete((grant, failure) -> held.remove(bearer))
              .thenRun(
                  () ->
                      packets.forEach(
                          packet ->
                              device.send(
                                  MplsSwitch.port(bearer.station()), OFPort.TABLE, packet))),
          denied ->
              post.note(
                  "no-route",
                  json -> {
                    json.writeStringField("station", post.directory().siteName(bearer.station()));
                    json.writeStringField("reason", denied.reason());
                  }));
    }
  }

  /** A site's address is answered with its MAC, and any other as a gateway would. */
  private void answer(MplsSwitch device, long port, MacAddress asker, Arp request) {
    Optional<Long> owner = post.directory().portOfAddress(request.target().getInt());
    if (owner.equals(Optional.of(port))
        || request.sender().equals(request.target())
        || request.sender().equals(IPv4Address.NONE)) {
      return;
    }
    byte[] mac =
        owner
            .flatMap(post.directory()::site)
            .map(site -> MacAddress.of(site.mac()))
            .orElse(Arp.CONTROLLER_MAC)
            .getBytes();
    ByteBuffer reply =
        ByteBuffer.allocate(ARP_FRAME_BYTES)
            .put(asker.getBytes())
            .put(mac)
            .putShort((short) EthType.ARP.getValue())
            .putLong(ARP_REPLY)
            .put(mac)
            .putInt(request.target().getInt())
            .put(asker.getBytes())
            .putInt(request.sender().getInt());
    device.send(OFPort.CONTROLLER, MplsSwitch.port(port), reply.array());
  }
}
