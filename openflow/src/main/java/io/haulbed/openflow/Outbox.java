package io.haulbed.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMessage;

/**
 * A connection's outgoing bytes: gathered into one write per turn of the event loop, and bounded.
 */
final class Outbox {
  /** Beyond this backlog, messages that may be lost are dropped. */
  static final int CONGESTED_BYTES = 4 << 20;

  /** Beyond this backlog, the peer is taken to have stopped reading. */
  static final int FULL_BYTES = 8 << 20;

  private static final int BATCH_BYTES = 64 << 10;
  private static final int LONGEST_MESSAGE = 0xffff;

  /** Roughly what a queued write weighs beyond its messages, which may be far smaller. */
  private static final int BATCH_OVERHEAD_BYTES = 512;

  private final Channel channel;
  private @Nullable ByteBuf batch;
  private long unsentBytes;
  private long lastProgress;

  Outbox(Channel channel) {
    this.channel = channel;
  }

  boolean isCongested() {
    return unsentBytes > CONGESTED_BYTES;
  }

  boolean isFull() {
    return unsentBytes > FULL_BYTES;
  }

  long nanosWithoutProgress() {
    return now() - lastProgress;
  }

  void add(OFMessage message, long xid) {
    if (unsentBytes == 0) {
      lastProgress = now();
    }
    ByteBuf buffer = batch;
    if (buffer == null) {
      buffer = channel.alloc().ioBuffer();
      batch = buffer;
      channel.eventLoop().execute(this::flush);
    }
    int start = buffer.writerIndex();
    try {
      message.writeTo(buffer);
      if (buffer.writerIndex() - start > LONGEST_MESSAGE) {
        throw new IllegalArgumentException(message.getType() + " is too long for OpenFlow");
      }
    } catch (RuntimeException e) {
      // Half a message would put the rest of the stream out of step.
      buffer.writerIndex(start);
      throw e;
    }
    buffer.setInt(start + Messages.XID_OFFSET, (int) xid);
    unsentBytes += buffer.writerIndex() - start;
    if (buffer.readableBytes() >= BATCH_BYTES) {
      flush();
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Netty closes a channel whose write fails.
  void flush() {
    ByteBuf buffer = batch;
    if (buffer != null) {
      batch = null;
      int weight = buffer.readableBytes() + BATCH_OVERHEAD_BYTES;
      unsentBytes += BATCH_OVERHEAD_BYTES;
      channel
          .writeAndFlush(buffer)
          .addListener(
              written -> {
                unsentBytes -= weight;
                lastProgress = now();
              });
    }
  }

  private long now() {
    return channel.eventLoop().ticker().nanoTime();
  }
}
