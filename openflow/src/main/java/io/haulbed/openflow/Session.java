package io.haulbed.openflow;

import static io.haulbed.openflow.Messages.FACTORY;

import io.netty.channel.AdaptiveRecvByteBufAllocator;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.util.concurrent.ScheduledFuture;
import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFEchoReply;
import org.projectfloodlight.openflow.protocol.OFEchoRequest;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFeaturesReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortDescStatsReply;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The receiving half of a connection: the handshake, then echoes, replies and the listener. */
final class Session extends SimpleChannelInboundHandler<Object> {
  private static final Logger LOG = LoggerFactory.getLogger(Session.class);

  private enum State {
    AWAITING_HELLO,
    AWAITING_FEATURES,
    AWAITING_PORTS,
    READY,
    CLOSED
  }

  private final Channel channel;
  private final ConnectionListener listener;
  private final Timeouts timeouts;
  private final Transactions transactions;
  private final ChannelConnection connection;

  /** The latest news of each port that overtook the port descriptions. */
  private final Map<OFPort, OFPortStatus> earlyPortStatus = new LinkedHashMap<>();

  private State state = State.AWAITING_HELLO;
  private @Nullable ScheduledFuture<?> timer;
  private boolean heardFromPeer;

  private Session(Channel channel, ConnectionListener listener, Timeouts timeouts) {
    this.channel = channel;
    this.listener = listener;
    this.timeouts = timeouts;
    this.transactions = new Transactions(channel, timeouts.reply());
    this.connection = new ChannelConnection(channel, transactions, this::closed);
  }

  /** Makes a channel that is not yet active speak OpenFlow. */
  static void attach(Channel channel, ConnectionListener listener, Timeouts timeouts) {
    // One read a turn, not Netty's sixteen, so that a switch that floods keeps the others waiting
    // for 64 kB at most.
    channel
        .config()
        .setRecvByteBufAllocator(new AdaptiveRecvByteBufAllocator().maxMessagesPerRead(1));
    channel.pipeline().addLast(new FrameDecoder(), new Session(channel, listener, timeouts));
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    connection.send(Hello.ours());
    enter(State.AWAITING_HELLO);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, Object message) {
    heardFromPeer = true;
    if (state == State.AWAITING_HELLO) {
      negotiate(message);
    } else if (state != State.CLOSED && message instanceof OFMessage parsed) {
      dispatch(parsed);
    }
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    connection.close("the connection was closed");
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException || cause instanceof CorruptedFrameException)) {
      LOG.error("failed on a message from {}", channel.remoteAddress(), cause);
    }
    connection.close(String.valueOf(cause.getMessage()));
  }

  private void negotiate(Object message) {
    if (!(message instanceof Hello hello)) {
      connection.close("the first message was not a hello");
    } else if (!hello.offersOpenFlow13()) {
      connection.send(Hello.refusal());
      connection.close(
          "the switch does not offer OpenFlow 1.3; its wire version is " + hello.version());
    } else {
      enter(State.AWAITING_FEATURES);
      connection
          .request(FACTORY.featuresRequest())
          .thenAccept(this::identified)
          .exceptionally(this::abandon);
    }
  }

  private void identified(OFFeaturesReply features) {
    if (features.getAuxiliaryId().getValue() != 0) {
      connection.close("auxiliary connections are not supported");
      return;
    }
    connection.identify(features.getDatapathId().getLong());
    enter(State.AWAITING_PORTS);
    connection
        .requestParts(FACTORY.buildPortDescStatsRequest().build())
        .thenAccept(this::described)
        .exceptionally(this::abandon);
  }

  private void described(List<OFPortDescStatsReply> parts) {
    Map<OFPort, OFPortDesc> ports = new LinkedHashMap<>();
    for (OFPortDescStatsReply part : parts) {
      part.getEntries().forEach(port -> ports.put(port.getPortNo(), port));
    }
    for (OFPortStatus status : earlyPortStatus.values()) {
      if (status.getReason() == OFPortReason.DELETE) {
        ports.remove(status.getDesc().getPortNo());
      } else {
        ports.put(status.getDesc().getPortNo(), status.getDesc());
      }
    }
    earlyPortStatus.clear();
    enter(State.READY);
    listener.connected(connection, List.copyOf(ports.values()));
  }

  private @Nullable Void abandon(Throwable failure) {
    connection.close(String.valueOf(failure.getCause() == null ? failure : failure.getCause()));
    return null;
  }

  private void dispatch(OFMessage message) {
    if (message instanceof OFEchoRequest echo) {
      connection.reply(echo, FACTORY.echoReply(echo.getData()));
    } else if (message instanceof OFErrorMsg error) {
      if (state == State.READY) {
        listener.received(connection, error);
        transactions.refuse(error);
      } else {
        connection.close("the switch refused: " + RefusedException.describe(error));
      }
    } else if (transactions.answer(message) || message instanceof OFEchoReply) {
      LOG.trace("{} answered with {}", channel.remoteAddress(), message.getType());
    } else if (state == State.READY) {
      listener.received(connection, message);
    } else if (state == State.AWAITING_PORTS && message instanceof OFPortStatus status) {
      earlyPortStatus.put(status.getDesc().getPortNo(), status);
      if (earlyPortStatus.size() > Connection.MOST_PORTS) {
        connection.close(Connection.TOO_MANY_PORTS);
      }
    }
  }

  private void enter(State next) {
    state = next;
    if (next == State.READY) {
      watchForSilence();
    } else {
      setTimer(timeouts.reply(), () -> connection.close("timed out in state " + next));
    }
  }

  private void watchForSilence() {
    heardFromPeer = false;
    setTimer(
        timeouts.idle(),
        () -> {
          if (connection.isStuckFor(timeouts.reply())) {
            connection.close(ChannelConnection.STOPPED_READING);
          } else if (heardFromPeer) {
            watchForSilence();
          } else {
            connection.send(FACTORY.echoRequest(new byte[0]));
            setTimer(timeouts.reply(), this::echoDue);
          }
        });
  }

  private void echoDue() {
    // Any message will do: a busy switch may have the reply queued behind others.
    if (heardFromPeer) {
      watchForSilence();
    } else {
      connection.close("no answer to an echo request");
    }
  }

  private void setTimer(Duration delay, Runnable task) {
    cancelTimer();
    timer = channel.eventLoop().schedule(task, delay.toNanos(), TimeUnit.NANOSECONDS);
  }

  private void cancelTimer() {
    if (timer != null) {
      timer.cancel(false);
    }
  }

  private void closed(String reason) {
    State last = state;
    state = State.CLOSED;
    cancelTimer();
    if (last == State.READY) {
      listener.disconnected(connection, reason);
    } else {
      LOG.warn("no handshake with {}: {}", channel.remoteAddress(), reason);
    }
  }
}
