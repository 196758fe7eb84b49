package io.haulbed.openflow.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.telemetry.Sample.Rate;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PeerHandlerTest {
  private final EmbeddedChannel channel = new EmbeddedChannel();
  private final List<Message> received = new ArrayList<>();
  private final List<String> reasons = new ArrayList<>();

  PeerHandlerTest() {
    PeerHandler.attach(
        channel,
        new Peer.Listener() {
          @Override
          public void opened(Peer peer) {}

          @Override
          public void received(Peer peer, Message message) {
            received.add(message);
          }

          @Override
          public void closed(Peer peer, String reason) {
            reasons.add(reason);
          }
        });
  }

  @Test
  void everyMessageSurvivesTheStreamInPiecesUpToTheLargestSample() {
    Map<Long, Rate> flows = new HashMap<>();
    for (long cookie = 0; cookie < Sample.MOST_FLOWS; cookie++) {
      flows.put(-cookie, new Rate(8.5, 1));
    }
    Sample.Port port =
        new Sample.Port(
            2,
            Optional.of(new Rate(1, 2)),
            Optional.of(new Rate(3, 4)),
            Optional.of(new Sample.Station(48, -61, 5, 6)));
    Sample largest =
        new Sample(
            Duration.ofSeconds(2),
            OptionalDouble.of(0.5),
            Collections.nCopies(Sample.MOST_PORTS, new Sample.Radio(48, OptionalDouble.of(1))),
            Collections.nCopies(Sample.MOST_PORTS, port),
            flows);
    Sample empty =
        new Sample(Duration.ZERO, OptionalDouble.empty(), List.of(), List.of(), Map.of());
    List<Message> messages =
        List.of(
            new Message.Hello(-2),
            new Message.Poll(Duration.ofSeconds(2)),
            new Message.Report(Duration.ofMillis(3), largest),
            new Message.Report(Duration.ZERO, empty),
            new Message.End());

    channel.pipeline().get(PeerHandler.class).send(messages);
    ByteBuf stream = channel.readOutbound();
    while (stream.isReadable()) {
      channel.writeInbound(stream.readBytes(Math.min(7, stream.readableBytes())));
    }
    stream.release();

    assertThat(received).isEqualTo(messages);
  }

  @ParameterizedTest
  @CsvSource({
    "7fffffff, exceeds",
    "00000000, cut short",
    "0000000109, unknown type",
    "000000020400, too long",
    "0000000d01000000000000000000000001, another protocol",
    "00000009027fffffffffffffff, out of range",
    "00000009028000000000000000, out of range",
    "0000001403 0000000000000000 0000000000000001 00 ffff, cut short",
    "0000002003 0000000000000000 0000000000000001 01 7ff8000000000000 000000000000, between 0 and 1"
  })
  void malformedInputClosesTheConnectionAndHidesWhatFollows(String hex, String reason) {
    String end = "0000000104";
    channel.writeInbound(
        Unpooled.wrappedBuffer(ByteBufUtil.decodeHexDump(hex.replace(" ", "") + end)));

    assertThat(channel.isOpen()).isFalse();
    assertThat(received).isEmpty();
    assertThat(reasons).singleElement().asString().contains(reason);
  }
}
