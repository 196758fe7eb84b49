package io.haulbed.openflow.slices;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.handler.codec.CorruptedFrameException;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.netty.handler.codec.LengthFieldPrepender;
import java.io.IOException;
import org.slf4j.LoggerFactory;

/** The stream between the controller and one local agent. Anything malformed ends it. */
public final class AgentChannel extends SimpleChannelInboundHandler<ByteBuf> {
  private static final int LONGEST_FRAME = 16 << 20;
  private static final int INSTRUCTION = 0x58480001;
  private static final int STATUS = 0x58480002;

  /** Hears of a channel, on the endpoint's thread. Each side gets only one of the two messages. */
  public interface Listener {
    default void opened(AgentChannel channel) {}

    /** The controller wants these mappings. Serial numbers count from 1 on each channel. */
    default void instructed(AgentChannel channel, int serial, Mappings mappings) {}

    /** An agent's switch has carried out that instruction; 0 if none yet. */
    default void reported(AgentChannel channel, long dpid, int serial) {}

    /** Also called when dialling fails. */
    void closed(AgentChannel channel);
  }

  private final Channel channel;
  private final Listener listener;

  private AgentChannel(Channel channel, Listener listener) {
    this.channel = channel;
    this.listener = listener;
  }

  /** Serves a channel that is not yet active. */
  public static void attach(Channel channel, Listener listener) {
    channel
        .pipeline()
        .addLast(
            new LengthFieldBasedFrameDecoder(LONGEST_FRAME, 0, Integer.BYTES, 0, Integer.BYTES),
            new LengthFieldPrepender(Integer.BYTES),
            new AgentChannel(channel, listener));
  }

  public void instruct(int serial, Mappings mappings) {
    ByteBuf bytes = channel.alloc().ioBuffer().writeInt(INSTRUCTION).writeInt(serial);
    new MappingsCodec(bytes).write(mappings);
    send(bytes);
  }

  public void report(long dpid, int serial) {
    send(channel.alloc().ioBuffer().writeInt(STATUS).writeLong(dpid).writeInt(serial));
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The listener hears when it is done.
  public void close() {
    channel.close();
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A failed write reaches exceptionCaught.
  private void send(ByteBuf bytes) {
    channel.writeAndFlush(bytes, channel.voidPromise());
  }

  @Override
  public void channelActive(ChannelHandlerContext context) {
    listener.opened(this);
  }

  @Override
  protected void channelRead0(ChannelHandlerContext context, ByteBuf frame) {
    if (!channel.isOpen()) {
      // What follows a malformed message is not to be trusted.
      return;
    }
    switch (frame.readInt()) {
      case INSTRUCTION ->
          listener.instructed(this, frame.readInt(), new MappingsCodec(frame).read());
      case STATUS -> listener.reported(this, frame.readLong(), frame.readInt());
      default -> throw new CorruptedFrameException("not a message of mode xhaul");
    }
  }

  @Override
  public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
    if (!(cause instanceof IOException)) {
      LoggerFactory.getLogger(AgentChannel.class)
          .warn("closing {}: {}", channel.remoteAddress(), cause.toString());
    }
    close();
  }

  @Override
  public void channelUnregistered(ChannelHandlerContext context) {
    listener.closed(this);
  }
}
