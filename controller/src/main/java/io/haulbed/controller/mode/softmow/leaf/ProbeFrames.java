package io.haulbed.controller.mode.softmow.leaf;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.packet.Arp;
import io.haulbed.controller.wan.Cost;
import java.io.ByteArrayOutputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * A probe as an LLDP frame: one organizational TLV of meta data, and one per entry of the stack.
 */
final class ProbeFrames {
  private static final MacAddress NEAREST_BRIDGE = MacAddress.of("01:80:c2:00:00:0e");
  private static final int HEADER_BYTES = 14;
  private static final int LENGTH_BITS = 9;
  private static final int LONGEST_TLV = (1 << LENGTH_BITS) - 1;
  private static final int CHASSIS = 1;
  private static final int PORT = 2;
  private static final int TIME_TO_LIVE = 3;
  private static final int ORGANIZATIONAL = 127;
  private static final byte LOCALLY_ASSIGNED = 7;

  /** A locally administered identifier, and a subtype. */
  private static final int META_DATA = 0x0e4842_10;

  private static final int STACK_ENTRY = 0x0e4842_11;

  private ProbeFrames() {}

  static byte[] write(StackProbe probe) {
    StackProbe.Entry top = probe.top();
    ByteArrayOutputStream frame = new ByteArrayOutputStream();
    frame.writeBytes(
        ByteBuffer.allocate(HEADER_BYTES)
            .put(NEAREST_BRIDGE.getBytes())
            .put(Arp.CONTROLLER_MAC.getBytes())
            .putShort((short) EthType.LLDP.getValue())
            .array());
    add(frame, CHASSIS, value().put(LOCALLY_ASSIGNED).put(top.device().getBytes(UTF_8)));
    add(frame, PORT, value().put(LOCALLY_ASSIGNED).put(Long.toString(top.port()).getBytes(UTF_8)));
    add(frame, TIME_TO_LIVE, value().putShort((short) 120));
    add(
        frame,
        ORGANIZATIONAL,
        value()
            .putInt(META_DATA)
            .putLong(probe.link().micros())
            .putLong(probe.link().bandwidth())
            .put((byte) (probe.asks() ? 1 : 0)));
    for (StackProbe.Entry entry : probe.stack()) {
      add(
          frame,
          ORGANIZATIONAL,
          value()
              .putInt(STACK_ENTRY)
              .put((byte) entry.level())
              .putLong(entry.port())
              .put((entry.controller() + "/" + entry.device()).getBytes(UTF_8)));
    }
    add(frame, 0, value());
    return frame.toByteArray();
  }

  /** Empty for anyone else's LLDP. */
  static Optional<StackProbe> read(byte[] frame) {
    ByteBuffer rest = ByteBuffer.wrap(frame).position(Math.min(HEADER_BYTES, frame.length));
    List<StackProbe.Entry> stack = new ArrayList<>();
    StackProbe bare = null;
    try {
      for (int header = Short.toUnsignedInt(rest.getShort());
          header != 0;
          header = Short.toUnsignedInt(rest.getShort())) {
        byte[] bytes = new byte[header & LONGEST_TLV];
        rest.get(bytes);
        ByteBuffer value = ByteBuffer.wrap(bytes);
        int kind = header >> LENGTH_BITS == ORGANIZATIONAL ? value.getInt() : 0;
        if (kind == META_DATA) {
          bare =
              new StackProbe(
                  List.of(), new Cost(1, value.getLong(), value.getLong()), value.get() != 0);
        } else if (kind == STACK_ENTRY) {
          int level = Byte.toUnsignedInt(value.get());
          long port = value.getLong();
          String[] names = UTF_8.decode(value).toString().split("/", 2);
          stack.add(new StackProbe.Entry(level, names[0], names[names.length - 1], port));
        }
      }
    } catch (BufferUnderflowException cutShort) {
      return Optional.empty();
    }
    return Optional.ofNullable(bare)
        .filter(any -> !stack.isEmpty())
        .map(probe -> probe.with(stack));
  }

  private static ByteBuffer value() {
    return ByteBuffer.allocate(LONGEST_TLV);
  }

  private static void add(ByteArrayOutputStream frame, int type, ByteBuffer value) {
    int header = (type << LENGTH_BITS) | value.position();
    frame.write(header >> Byte.SIZE);
    frame.write(header);
    byte[] bytes = new byte[value.position()];
    value.get(0, bytes);
    frame.writeBytes(bytes);
  }
}
