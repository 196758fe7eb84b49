package io.haulbed.controller.mode.softmow.protocol;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.mode.softmow.protocol.TreeJson.Envelope;
import io.haulbed.openflow.Endpoint;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.LineBasedFrameDecoder;
import io.netty.handler.flush.FlushConsolidationHandler;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import org.slf4j.LoggerFactory;

/** Carries messages over TCP, one line of JSON each. Anything malformed ends the connection. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends the channel anyway.
public final class TcpPeer extends SimpleChannelInboundHandler<ByteBuf> implements TreePeer {
  private static final int LONGEST_LINE = 256 << 20;
  private static final int WRITES_PER_FLUSH = 64;
  private static final byte[] NEWLINE = {'\n'};
  private static final Duration REDIAL = Duration.ofMillis(50);

  private final Channel channel;
  private final Listener listener;
  private final Map<Long, CompletableFuture<TreeMessage>> awaited = new HashMap<>();
  private long lastId;

  private TcpPeer(Channel channel, Listener listener) {
    this.channel = channel;
    this.listener = listener;
  }

  /** Serves a channel that is not yet active. */
  public static void attach(Channel channel, Listener listener) {
    channel
        .pipeline()
        .addLast(
            new FlushConsolidationHandler(WRITES_PER_FLUSH, true),
            new LineBasedFrameDecoder(LONGEST_LINE),
            new TcpPeer(channel, listener));
  }

  /** Tries the addresses in turn whenever there is no connection, for as long as it is wanted. */
  public static void keepDialling(
      Endpoint endpoint,
      List<InetSocketAddress> addresses,
      Listener listener,
      BooleanSupplier wanted) {
    if (wanted.getAsBoolean()) {
      List<InetSocketAddress> next = new ArrayList<>(addresses);
      Collections.rotate(next, -1);
      endpoint.dial(
          openSocket(),
          addresses.get(0),
          channel -> {
            attach(channel, listener);
            channel
                .closeFuture()
                .addListener(
                    closed ->
                        endpoint.after(
                            REDIAL, () -> keepDialling(endpoint, next, listener, wanted)));
          });
    }
  }

  @Override
  public CompletableFuture<TreeMessage> call(TreeMessage request) {
    if (!channel.isActive()) {
      return Denied.unavailable("a controller on the way is gone");
    }
    CompletableFuture<TreeMessage> reply = new CompletableFuture<>();
    awaited.put(++lastId, reply);
    write(new Envelope(lastId, request, 0, ""));
    return reply;
  }

  @Override
  public void tell(TreeMessage message) {
    write(new Envelope(0, message, 0, ""));
  }

  @Override
  public void close() {
    channel.close();
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    listener.opened(this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf line) {
    Envelope envelope = TreeJson.read(ByteBufUtil.getBytes(line), Envelope.class);
    long id = envelope.id();
    if (id < 0) {
      CompletableFuture<TreeMessage> reply = requireNonNull(awaited.remove(-id));
      if (envelope.status() == 0) {
        reply.complete(envelope.message());
      } else {
        reply.completeExceptionally(new Denied(envelope.status(), envelope.reason()));
      }
      return;
    }
    Async.attempt(
            () ->
                listener
                    .answer(this, envelope.message())
                    .thenApply(reply -> new Envelope(-id, reply, 0, "")))
        .exceptionally(
            failure -> {
              Denied denied = Denied.of(failure);
              return new Envelope(-id, TreeMessage.DONE, denied.status(), denied.reason());
            })
        .thenAccept(
            reply -> {
              if (id != 0) {
                write(reply);
              }
            });
  }

  @Override
  public void channelInactive(ChannelHandlerContext context) {
    listener.closed(this);
    List.copyOf(awaited.values())
        .forEach(
            reply ->
                reply.completeExceptionally(
                    new Denied(Denied.UNAVAILABLE, "a controller on the way is gone")));
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (cause instanceof UncheckedIOException malformed) {
      LoggerFactory.getLogger(TcpPeer.class)
          .warn(
              "closing the connection with {}: {}",
              channel.remoteAddress(),
              String.valueOf(malformed.getMessage()).lines().findFirst().orElse(""));
    } else if (!(cause instanceof IOException)) {
      LoggerFactory.getLogger(TcpPeer.class)
          .warn("closing the connection with {}", channel.remoteAddress(), cause);
    }
    close();
  }

  private static SocketChannel openSocket() {
    try {
      return SocketChannel.open();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void write(Envelope envelope) {
    channel.writeAndFlush(Unpooled.wrappedBuffer(TreeJson.write(envelope), NEWLINE));
  }
}
