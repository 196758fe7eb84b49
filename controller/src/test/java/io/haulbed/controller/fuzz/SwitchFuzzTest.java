package io.haulbed.controller.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.packet.Arp;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.packet.Lldp;
import io.haulbed.controller.packet.Transport;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Messages;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.types.EthType;

/** One switch beside a sound ring sends damaged messages and frames. The ring goes on working. */
class SwitchFuzzTest {
  private final Simulation ring = Simulation.ring(3).start();
  private Rogue rogue = new Rogue(List.of());

  @Test
  void messages() {
    connect();
    new Fuzzer("OpenFlow messages", 3000)
        .bytes(
            SwitchMessages.all().stream().map(Messages::encode).toList(),
            input -> {
              OFMessage message;
              try {
                message = Messages.decode(input);
              } catch (OFParseError e) {
                return false;
              }
              if (message instanceof OFFlowStatsReply rules) {
                ring.controller().disconnected(rogue, "it comes back with other rules");
                rogue = new Rogue(List.of(rules));
                connect();
              } else {
                ring.controller().received(rogue, message);
              }
              ring.pass(5);
              return true;
            });
    assertRingWorks();
  }

  @Test
  void frames() {
    connect();
    new Fuzzer("frames and beacons", 3000)
        .bytes(
            SwitchMessages.frames(),
            input -> {
              ring.controller().received(rogue, SwitchMessages.packetIn(1, input));
              ring.pass(5);
              Frame frame = Frame.read(input);
              return frame != null
                  && (Arp.read(frame.untagged()) != null
                      || new Lldp(1).origin(frame) != null
                      || (frame.is(EthType.IPv4) && Transport.read(frame).hasPorts()));
            });
    assertRingWorks();
  }

  private void connect() {
    ring.controller().connected(rogue, List.of(SwitchMessages.port(1), SwitchMessages.port(2)));
  }

  private void assertRingWorks() {
    ring.pass(11_000);
    assertThat(ring.hops(1, 2)).isEqualTo(1);
    assertThat(ring.journal("link-down")).isEmpty();
  }

  private record Rogue(List<OFFlowStatsReply> rules) implements Connection {
    @Override
    public long dpid() {
      return 99;
    }

    @Override
    public void send(OFMessage message) {
      Messages.encode(message);
    }

    @Override
    public boolean offer(OFMessage message) {
      send(message);
      return true;
    }

    @Override
    public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
      return new CompletableFuture<>();
    }

    @Override
    @SuppressWarnings("unchecked") // Mode sdn asks for nothing but rules.
    public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
        OFStatsRequest<R> request) {
      return CompletableFuture.completedFuture((List<R>) rules);
    }

    @Override
    public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
      messages.forEach(this::send);
      return CompletableFuture.completedFuture(null);
    }

    @Override
    public void close(String reason) {}
  }
}
