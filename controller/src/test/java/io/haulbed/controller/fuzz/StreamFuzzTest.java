package io.haulbed.controller.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.protocol.TcpPeer;
import io.haulbed.controller.mode.softmow.protocol.TreeJson;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.wan.Cost;
import io.haulbed.openflow.hybrid.Probe;
import io.haulbed.openflow.slices.AgentChannel;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Mappings;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.PeerHandler;
import io.haulbed.openflow.telemetry.Sample;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.types.MacAddress;

/** The protocols between controllers and agents: damage is read, or ends the connection. */
class StreamFuzzTest implements Peer.Listener, AgentChannel.Listener, TreePeer.Listener {
  private final List<Object> heard = new ArrayList<>();

  @Test
  void probes() {
    new Fuzzer("hybrid probes", 2000)
        .bytes(
            List.of(new Probe(Probe.Kind.REQUEST, 1, 2).bytes()),
            input -> {
              Optional<Probe> probe = Probe.read(input);
              probe.ifPresent(read -> assertThat(read.bytes()).isEqualTo(input));
              return probe.isPresent();
            });
  }

  @Test
  void telemetry() {
    Optional<Sample.Rate> rate = Optional.of(new Sample.Rate(1, 2));
    Sample sample =
        new Sample(
            Duration.ofSeconds(1),
            OptionalDouble.of(0.5),
            List.of(new Sample.Radio(48, OptionalDouble.of(1))),
            List.of(new Sample.Port(2, rate, rate, Optional.of(new Sample.Station(48, -61, 5, 6)))),
            Map.of(7L, rate.get()));
    Consumer<EmbeddedChannel> attach = channel -> PeerHandler.attach(channel, this);
    List<Message> messages =
        List.of(
            new Message.Hello(1),
            new Message.Poll(Duration.ofSeconds(1)),
            new Message.Report(Duration.ofMillis(1), sample),
            new Message.End());
    byte[] valid =
        sent(attach, channel -> channel.pipeline().get(PeerHandler.class).send(messages));

    new Fuzzer("telemetry", 1000).bytes(List.of(valid), input -> staysOpen(attach, input));
  }

  @Test
  void slices() {
    Mappings.Station station = new Mappings.Station(7, MacAddress.of(1));
    Mappings mappings =
        new Mappings(
            MacAddress.of(9),
            Map.of(1, 7),
            Map.of(station, List.of(1, 3)),
            Map.of(station, List.of(MacAddress.of(10))),
            Map.of(MacAddress.of(10), new Mappings.Entrance(2, new Backbone.Label(4094, 5))),
            Map.of(new Mappings.AreaSegment(2, 7), 0x2007));
    Consumer<EmbeddedChannel> attach = channel -> AgentChannel.attach(channel, this);
    byte[] valid =
        sent(
            attach,
            channel -> {
              channel.pipeline().get(AgentChannel.class).instruct(1, mappings);
              channel.pipeline().get(AgentChannel.class).report(1, 1);
            });

    new Fuzzer("slice messages", 300).bytes(List.of(valid), input -> staysOpen(attach, input));
  }

  @Test
  void treeMessages() {
    Bearer.Id id = new Bearer.Id(1, 2, true);
    TreeMessage.Serve serve =
        new TreeMessage.Serve(new Bearer(id, 1, 2, Cost.ANY, List.of("nat"), 5, false), 0, 0);
    List<String> valid =
        Stream.of(
                serve,
                new TreeMessage.Put(
                    new LabelRule(LabelRule.Key.labelled(1, 2), 3, 4, Cost.FREE, 5, "west", 6)),
                new TreeMessage.Heard(
                    1,
                    new StackProbe(List.of(new StackProbe.Entry(1, "a", "b", 2)), Cost.FREE, true)),
                new TreeMessage.Estate(1, List.of(serve), Map.of(1L, Map.of(2L, 3L)), Map.of()),
                new TreeMessage.Handover(id, 1, 2),
                new TreeMessage.Enrol("west"))
            .map(message -> TreeJson.write(new TreeJson.Envelope(1, message, 0, "")))
            .map(bytes -> new String(bytes, StandardCharsets.UTF_8) + "\n")
            .toList();

    new Fuzzer("tree messages", 500)
        .json(valid, input -> staysOpen(channel -> TcpPeer.attach(channel, this), input));

    assertThat(heard)
        .noneMatch(message -> String.valueOf(message).matches(".*[=\\[ ]null\\b.*|null"));
  }

  private static byte[] sent(Consumer<EmbeddedChannel> attach, Consumer<EmbeddedChannel> send) {
    EmbeddedChannel channel = new EmbeddedChannel();
    attach.andThen(send).accept(channel);
    ByteBuf all = Unpooled.buffer();
    channel.outboundMessages().forEach(part -> all.writeBytes((ByteBuf) part));
    channel.finishAndReleaseAll();
    return ByteBufUtil.getBytes(all);
  }

  /** An embedded channel throws whatever its handlers have not dealt with. */
  private static boolean staysOpen(Consumer<EmbeddedChannel> attach, byte[] input) {
    EmbeddedChannel channel = new EmbeddedChannel();
    attach.accept(channel);
    channel.writeInbound(Unpooled.wrappedBuffer(input));
    boolean open = channel.isOpen();
    channel.finishAndReleaseAll();
    return open;
  }

  @Override
  public void opened(Peer peer) {}

  @Override
  public void received(Peer peer, Message message) {
    heard.add(message);
  }

  @Override
  public CompletableFuture<TreeMessage> answer(TreePeer peer, TreeMessage request) {
    heard.add(request);
    return CompletableFuture.completedFuture(TreeMessage.DONE);
  }

  @Override
  public void closed(Peer peer, String reason) {}

  @Override
  public void closed(AgentChannel channel) {}

  @Override
  public void closed(TreePeer peer) {}
}
