package io.haulbed.openflow;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelOutboundHandlerAdapter;
import io.netty.channel.ChannelPromise;
import io.netty.util.ReferenceCountUtil;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFBarrierRequest;
import org.projectfloodlight.openflow.protocol.OFEchoReply;
import org.projectfloodlight.openflow.protocol.OFEchoRequest;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.types.OFErrorCauseData;

class ConnectionTest {
  private static final OFMessage RULE = FACTORY.buildFlowAdd().build();

  private EmbeddedSwitch peer;
  private Connection connection;

  @BeforeEach
  void connect() throws Exception {
    peer = new EmbeddedSwitch();
    peer.shakeHands(7);
    connection = peer.listener.connection;
  }

  @Test
  void aSwitchThatTalksButNoLongerReadsIsDropped() throws Exception {
    EmbeddedSwitch deaf = new EmbeddedSwitch();
    deaf.shakeHands(7);
    deaf.channel
        .pipeline()
        .addFirst(
            new ChannelOutboundHandlerAdapter() {
              @Override
              public void write(ChannelHandlerContext context, Object bytes, ChannelPromise never) {
                ReferenceCountUtil.release(bytes);
              }
            });
    for (int i = 0; i < 100; i++) {
      deaf.listener.connection.offer(FACTORY.echoRequest(new byte[60_000]));
    }

    for (int second = 0; second < 20; second++) {
      assertThat(deaf.channel.isOpen()).isEqualTo(second < 15);
      deaf.send(FACTORY.echoReply(new byte[0]));
      deaf.pass(Duration.ofSeconds(1));
    }

    assertThat(deaf.listener.events).endsWith("down 7: the switch has stopped reading");
  }

  @Test
  void answersAnEchoWithItsIdAndData() throws Exception {
    peer.send(FACTORY.buildEchoRequest().setXid(0xfffffff0L).setData(new byte[] {1, 2}).build());

    OFEchoReply reply = peer.expect(OFEchoReply.class);
    assertThat(reply.getXid()).isEqualTo(0xfffffff0L);
    assertThat(reply.getData()).containsExactly(1, 2);
  }

  @Test
  void keepsAQuietPeerThatAnswersEchoesAndDropsOneThatDoesNot() throws Exception {
    peer.pass(Timeouts.DEFAULT.idle());
    peer.send(FACTORY.buildEchoReply().setXid(peer.expect(OFEchoRequest.class).getXid()).build());
    peer.pass(Timeouts.DEFAULT.reply());
    assertThat(peer.channel.isOpen()).isTrue();

    peer.pass(Timeouts.DEFAULT.idle());
    peer.expect(OFEchoRequest.class);
    peer.pass(Timeouts.DEFAULT.reply());
    assertThat(peer.listener.events).endsWith("down 7: no answer to an echo request");
    assertThat(peer.listener.messages).isEmpty();
  }

  @Test
  void matchesRepliesThatComeOutOfOrder() throws Exception {
    CompletableFuture<OFEchoReply> first = connection.request(FACTORY.echoRequest(new byte[0]));
    CompletableFuture<OFEchoReply> second = connection.request(FACTORY.echoRequest(new byte[0]));
    peer.read();
    peer.send(
        FACTORY.buildEchoReply().setXid(peer.read().getXid()).setData(new byte[] {2}).build());

    assertThat(first).isNotDone();
    assertThat(second.getNow(null).getData()).containsExactly(2);
  }

  @Test
  void anErrorFailsOnlyTheBatchThatCausedIt() throws Exception {
    connection.send(RULE);
    CompletableFuture<Void> accepted = connection.apply(List.of(RULE));
    CompletableFuture<Void> refused = connection.apply(List.of(RULE));
    peer.send(tableFull(peer.read().getXid()));
    peer.expect(OFFlowAdd.class);
    long firstBarrier = peer.expect(OFBarrierRequest.class).getXid();
    peer.send(tableFull(peer.expect(OFFlowAdd.class).getXid()));
    assertThat(accepted).isNotDone();
    peer.send(FACTORY.buildBarrierReply().setXid(firstBarrier).build());

    assertThat(accepted).isCompleted();
    assertThatThrownBy(() -> refused.getNow(null))
        .hasCauseInstanceOf(RefusedException.class)
        .hasMessageContaining("TABLE_FULL");
    assertThat(peer.listener.messages).hasSize(2).allMatch(OFErrorMsg.class::isInstance);
  }

  @Test
  void aRequestFailsIfOnlyAMessageOfAnotherTypeHasItsId() throws Exception {
    CompletableFuture<Void> barrier = connection.apply(List.of());
    peer.send(FACTORY.buildEchoReply().setXid(peer.read().getXid()).build());
    peer.pass(Timeouts.DEFAULT.reply());

    assertThatThrownBy(() -> barrier.getNow(null)).hasCauseInstanceOf(TimeoutException.class);
  }

  @Test
  void requestsFailOnceTheConnectionEnds() {
    CompletableFuture<Void> before = connection.apply(List.of(RULE));
    connection.close("done");
    CompletableFuture<Void> after = connection.apply(List.of(RULE));

    assertThatThrownBy(() -> before.getNow(null)).hasCauseInstanceOf(ClosedChannelException.class);
    assertThatThrownBy(() -> after.getNow(null)).hasCauseInstanceOf(ClosedChannelException.class);
    assertThat(peer.listener.events).containsExactly("up 7 [1]", "down 7: done");
  }

  @Test
  void refusesToSendAMessageTooLongForItsLengthField() throws Exception {
    assertThatThrownBy(() -> connection.send(FACTORY.echoRequest(new byte[70_000])))
        .isInstanceOf(IllegalArgumentException.class);
    connection.send(RULE);

    assertThat(peer.read()).isInstanceOf(OFFlowAdd.class);
  }

  @Test
  void readsAMessageThatArrivesByteByByte() {
    for (byte next : Messages.encode(FakeSwitch.portStatus(OFPortReason.ADD, 2))) {
      peer.write(new byte[] {next});
    }

    assertThat(peer.listener.messages).singleElement().isInstanceOf(OFPortStatus.class);
  }

  @Test
  void closesWhenALengthMakesFramingImpossible() {
    peer.write(HexFormat.of().parseHex("040a000300000000"));

    assertThat(peer.listener.events).endsWith("down 7: a message claims to be 3 bytes long");
  }

  private static OFMessage tableFull(long xid) {
    return FACTORY
        .errorMsgs()
        .buildFlowModFailedErrorMsg()
        .setXid(xid)
        .setCode(OFFlowModFailedCode.TABLE_FULL)
        .setData(OFErrorCauseData.of(new byte[] {4, 99, 0, 8, 0, 0, 0, 0}, OFVersion.OF_13))
        .build();
  }
}
