package io.haulbed.openflow.slices;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.embedded.EmbeddedChannel;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.projectfloodlight.openflow.types.MacAddress;

class AgentChannelTest {
  private static final Mappings.Station STATION = new Mappings.Station(7, MacAddress.of(1));
  private static final Mappings MAPPINGS =
      new Mappings(
          MacAddress.of(9),
          Map.of(1, 7, 2, 8),
          Map.of(STATION, List.of(1, 3)),
          Map.of(STATION, List.of(MacAddress.of(10))),
          Map.of(MacAddress.of(10), new Mappings.Entrance(2, new Backbone.Label(4094, -5))),
          Map.of(new Mappings.AreaSegment(2, 7), 0x2007));

  private final List<Object> heard = new ArrayList<>();
  private final EmbeddedChannel wire = new EmbeddedChannel(false, false);

  private AgentChannel open() throws Exception {
    AgentChannel.attach(
        wire,
        new AgentChannel.Listener() {
          @Override
          public void instructed(AgentChannel channel, int serial, Mappings mappings) {
            heard.add(List.of(serial, mappings));
          }

          @Override
          public void reported(AgentChannel channel, long dpid, int serial) {
            heard.add(List.of(dpid, serial));
          }

          @Override
          public void closed(AgentChannel channel) {
            heard.add("closed");
          }
        });
    wire.register();
    return wire.pipeline().get(AgentChannel.class);
  }

  @Test
  void bothMessagesArriveAsSent() throws Exception {
    AgentChannel channel = open();
    channel.instruct(3, MAPPINGS);
    channel.report(42, 3);
    for (ByteBuf bytes = wire.readOutbound(); bytes != null; bytes = wire.readOutbound()) {
      wire.writeInbound(bytes);
    }
    assertThat(heard).containsExactly(List.of(3, MAPPINGS), List.of(42L, 3));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0000000400000000",
        "0000000400000000" + "0000001058480002000000000000000100000001",
        "7fffffff00",
        "00000014584800010000000100000000000000097fffffff"
      })
  void rubbishEndsTheChannel(String hex) throws Exception {
    open();
    wire.writeInbound(Unpooled.wrappedBuffer(HexFormat.of().parseHex(hex)));
    assertThat(wire.isOpen()).isFalse();
    assertThat(heard).isSubsetOf("closed");
  }
}
