package io.haulbed.openflow.slices;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.TableId;

/**
 * Open vSwitch's extensions that Loxi lacks, as raw bytes. They can be sent and compared, but not
 * read.
 */
public final class Extensions {
  private static final int EXPERIMENTER = 0xffff;
  private static final int NICIRA = 0x2320;
  private static final int SET_FIELD = 25;
  private static final int ALIGNMENT = 8;

  /** With metadata of type 1. */
  public static final OFAction ENCAP_NSH =
      nicira("002e" + "0000" + "0001894f" + "0004010501000000");

  public static final OFAction ENCAP_ETHERNET = nicira("002e" + "0000" + "00000000");
  public static final OFAction DECAP = nicira("002f" + "0000" + "0000fffe");

  /** A switch sends nothing out of the port that it came in by, unless it forgets that port. */
  public static final OFAction FORGET_IN_PORT =
      nicira("0007" + "000f" + "00000002" + "0000000000000000");

  /** A field of the network service header. */
  public enum Nsh {
    SPI(4, 4),
    SI(5, 1),
    C1(6, 4);

    private static final int OWNER = 0x005ad650;
    private final int code;
    private final int bytes;

    Nsh(int code, int bytes) {
      this.code = code;
      this.bytes = bytes;
    }

    public OFAction set(int value) {
      return raw(OFAction.class, framed(SET_FIELD, field(value), true));
    }

    /** Narrows a match that has NSH's EtherType. */
    public Match narrow(Match match, int value) {
      ByteBuf old = Unpooled.buffer();
      match.writeTo(old);
      ByteBuf fields =
          Unpooled.buffer()
              .writeBytes(old, 4, old.getUnsignedShort(2) - 4)
              .writeBytes(field(value));
      return raw(Match.class, framed(old.getUnsignedShort(0), fields, false));
    }

    private ByteBuf field(int value) {
      ByteBuf field =
          Unpooled.buffer(12)
              .writeShort(EXPERIMENTER)
              .writeByte(code << 1)
              .writeByte(4 + bytes)
              .writeInt(OWNER);
      return bytes == 1 ? field.writeByte(value) : field.writeInt(value);
    }
  }

  private record Bytes(ByteBuffer content) implements InvocationHandler {
    @Override
    public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) {
      return switch (method.getName()) {
        case "writeTo" -> ((ByteBuf) arguments[0]).writeBytes(content.duplicate());
        case "equals" ->
            arguments[0] instanceof Proxy other && equals(Proxy.getInvocationHandler(other));
        case "hashCode" -> content.hashCode();
        case "toString" -> ByteBufUtil.hexDump(Unpooled.wrappedBuffer(content));
        default -> throw new UnsupportedOperationException("raw bytes have no " + method.getName());
      };
    }
  }

  private Extensions() {}

  /** Runs another table, which may be an earlier one, and then goes on. */
  public static OFAction resubmit(TableId table) {
    return nicira("000e" + "fff8" + HexFormat.of().toHexDigits((byte) table.getValue()) + "000000");
  }

  /**
   * Copies a packet's start to the connections that have sent {@link #listenAs} this ID, and to no
   * other.
   */
  static OFAction copyTo(short listener, short bytes) {
    return nicira(
        "0014" + HexFormat.of().toHexDigits(bytes) + HexFormat.of().toHexDigits(listener) + "0100");
  }

  static OFMessage listenAs(short listener) {
    String header = "04" + "04" + "0018" + "00000000";
    return raw(
        OFMessage.class,
        HexFormat.of()
            .parseHex(
                header
                    + "00002320"
                    + "00000014"
                    + "000000000000"
                    + HexFormat.of().toHexDigits(listener)));
  }

  private static OFAction nicira(String subtypeAndBody) {
    ByteBuf body =
        Unpooled.buffer().writeInt(NICIRA).writeBytes(HexFormat.of().parseHex(subtypeAndBody));
    return raw(OFAction.class, framed(EXPERIMENTER, body, true));
  }

  /**
   * Type, length, body and padding. An action's length counts the padding, and a match's does not.
   */
  private static byte[] framed(int type, ByteBuf body, boolean countsPadding) {
    int length = 4 + body.readableBytes();
    byte[] padded = new byte[(length + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT];
    ByteBuffer.wrap(padded)
        .putShort((short) type)
        .putShort((short) (countsPadding ? padded.length : length))
        .put(body.nioBuffer());
    return padded;
  }

  private static <T> T raw(Class<T> type, byte[] bytes) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(), new Class<?>[] {type}, new Bytes(ByteBuffer.wrap(bytes))));
  }
}
