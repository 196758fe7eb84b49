package io.haulbed.openflow.telemetry;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.WriteBufferWaterMark;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Carries messages over a stream, each after its length. Anything malformed ends the connection.
 */
public final class PeerHandler extends SimpleChannelInboundHandler<ByteBuf> implements Peer {
  /** Room for the largest sample. */
  private static final int LONGEST_FRAME = 256 << 10;

  private static final int BACKLOG_BYTES = 8 << 20;

  private final Channel channel;
  private final Listener listener;
  private @Nullable String closeReason;

  private PeerHandler(Channel channel, Listener listener) {
    this.channel = channel;
    this.listener = listener;
  }

  /** Serves a channel that is not yet active. */
  public static void attach(Channel channel, Listener listener) {
    channel
        .config()
        .setWriteBufferWaterMark(new WriteBufferWaterMark(BACKLOG_BYTES, BACKLOG_BYTES));
    channel
        .pipeline()
        .addLast(
            new LengthFieldBasedFrameDecoder(LONGEST_FRAME, 0, Integer.BYTES, 0, Integer.BYTES),
            new PeerHandler(channel, listener));
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
  public void send(List<? extends Message> messages) {
    if (!channel.isWritable()) {
      close("the peer has stopped reading");
      return;
    }
    ByteBuf bytes = channel.alloc().ioBuffer();
    for (Message message : messages) {
      int start = bytes.writerIndex();
      new Codec(bytes.writeInt(0)).write(message);
      bytes.setInt(start, bytes.writerIndex() - start - Integer.BYTES);
    }
    channel.writeAndFlush(bytes);
  }

  @Override
  @SuppressWarnings("FutureReturnValueIgnored") // The listener hears when it is done.
  public void close(String reason) {
    if (closeReason == null) {
      closeReason = reason;
      channel.close();
    }
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    listener.opened(this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
    if (closeReason == null) {
      listener.received(this, new Codec(frame).read());
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    close(cause.toString());
  }

  /** Unlike becoming inactive, this also happens to a channel that never connected. */
  @Override
  public void channelUnregistered(ChannelHandlerContext context) {
    listener.closed(this, closeReason == null ? "the peer hung up or is not there" : closeReason);
  }
}
