package io.haulbed.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import io.netty.handler.codec.CorruptedFrameException;
import java.util.List;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Cuts the stream into messages by their length field before parsing, so that one which Loxi cannot
 * read costs only itself. Emits {@link Hello} and {@link OFMessage}.
 */
final class FrameDecoder extends ByteToMessageDecoder {
  private static final Logger LOG = LoggerFactory.getLogger(FrameDecoder.class);

  private boolean greeted;
  private long skipped;

  @Override
  protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> out) {
    if (in.readableBytes() < Messages.HEADER_BYTES) {
      return;
    }
    int length = in.getUnsignedShort(in.readerIndex() + Messages.LENGTH_OFFSET);
    if (length < Messages.HEADER_BYTES) {
      in.skipBytes(in.readableBytes());
      throw new CorruptedFrameException("a message claims to be " + length + " bytes long");
    }
    if (!greeted && in.getUnsignedByte(in.readerIndex() + 1) != Hello.TYPE) {
      in.skipBytes(in.readableBytes());
      throw new CorruptedFrameException("the first message was not a hello");
    }
    greeted = true;
    if (in.readableBytes() < length) {
      return;
    }
    ByteBuf frame = in.readSlice(length);
    if (frame.getUnsignedByte(1) == Hello.TYPE) {
      out.add(Hello.read(frame));
      return;
    }
    try {
      out.add(Messages.decode(frame));
    } catch (OFParseError e) {
      skipped++;
      // Logging at powers of two keeps a stream of rubbish from filling the disk.
      if (Long.bitCount(skipped) == 1) {
        LOG.warn(
            "skipped unreadable message {} from {}: {}",
            skipped,
            context.channel().remoteAddress(),
            e.getMessage());
      }
    }
  }
}
