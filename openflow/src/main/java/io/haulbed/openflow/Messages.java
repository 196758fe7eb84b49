package io.haulbed.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFFactory;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.ver13.OFFactoryVer13;

/** Builds, reads and writes OpenFlow 1.3 messages. */
public final class Messages {
  public static final OFFactory FACTORY = OFFactoryVer13.INSTANCE;

  static final int WIRE_VERSION = 4;
  static final int HEADER_BYTES = 8;
  static final int LENGTH_OFFSET = 2;
  static final int XID_OFFSET = 4;

  private Messages() {}

  /** The message as it travels. */
  public static byte[] encode(OFMessage message) {
    ByteBuf buffer = Unpooled.buffer();
    message.writeTo(buffer);
    return ByteBufUtil.getBytes(buffer);
  }

  /** Reads one whole message. */
  public static OFMessage decode(byte[] frame) throws OFParseError {
    return decode(Unpooled.wrappedBuffer(frame));
  }

  static OFMessage decode(ByteBuf frame) throws OFParseError {
    OFMessage message;
    try {
      message = FACTORY.getReader().readFrom(frame);
    } catch (RuntimeException | StackOverflowError e) {
      // Loxi reports unknown constants and inner lengths that lie with unchecked exceptions, and
      // sets
      // no limit to nesting.
      throw new OFParseError(e.toString(), e);
    }
    if (message == null) {
      throw new OFParseError("the message is cut short");
    }
    return message;
  }
}
