package io.haulbed.orchestrator.bench;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.BitSet;

/**
 * A fake OpenFlow 1.3 switch in the manner of cbench. Once its hosts have announced themselves, it
 * sends up the first packet of one new flow after another. A packet-in counts as answered when both
 * a rule for its pair of hosts, with the right output, and the packet itself have come back.
 */
final class LoadSwitch {
  private static final int PORTS = 16;
  private static final int HOSTS = 128;

  /** Unanswered packet-ins: enough that a controller never waits for work. */
  private static final int WINDOW = 64;

  private static final int HELLO = 0;
  private static final int ERROR = 1;
  private static final int ECHO = 2;
  private static final int ECHO_REPLY = 3;
  private static final int FEATURES = 5;
  private static final int PACKET_IN = 10;
  private static final int PACKET_OUT = 13;
  private static final int FLOW_MOD = 14;
  private static final int MULTIPART = 18;
  private static final int BARRIER = 20;
  private static final short PORT_DESCRIPTIONS = 13;
  private static final int ETH_DST = 0x8000_0606;
  private static final int ETH_SRC = 0x8000_0806;
  private static final int TABLE = 0xffff_fff9;
  private static final short IPV4 = 0x0800;
  private static final short ARP = 0x0806;
  private static final int FRAME_BYTES = 60;

  private final SocketChannel socket;
  private final int dpid;
  private final ByteBuffer in = ByteBuffer.allocateDirect(1 << 18);
  private final ByteBuffer out = ByteBuffer.allocateDirect(1 << 18);
  private final BitSet unanswered = new BitSet();
  private final BitSet ruled = new BitSet();
  private boolean described;
  private boolean hasTableMiss;
  private boolean greeted;
  private int nextPair;
  private int answered;

  LoadSwitch(SocketChannel socket, int dpid) {
    this.socket = socket;
    this.dpid = dpid;
    header(HELLO, 0, 0);
  }

  int answered() {
    return answered;
  }

  /** Reads and writes what it can without blocking; returns whether bytes are left to write. */
  boolean exchange() throws IOException {
    if (socket.read(in) < 0) {
      throw new EOFException("the controller dropped switch " + dpid);
    }
    in.flip();
    while (in.remaining() >= 8 && in.remaining() >= in.getChar(in.position() + 2)) {
      int length = in.getChar(in.position() + 2);
      take(in.slice(in.position(), length));
      in.position(in.position() + length);
    }
    in.compact();
    if (described && hasTableMiss && !greeted) {
      // The answer shows that the controller has had all of the handshake.
      greeted = true;
      header(ECHO, 0, 0);
    }
    if (out.position() > 0) {
      socket.write(out.flip());
      out.compact();
    }
    return out.position() > 0;
  }

  private void take(ByteBuffer message) throws IOException {
    int xid = message.getInt(4);
    switch (message.get(1)) {
      case ERROR -> throw new IOException("the controller sent an error to switch " + dpid);
      case ECHO -> header(ECHO_REPLY, xid, message.limit() - 8).put(message.position(8));
      case ECHO_REPLY -> begin();
      case FEATURES -> header(FEATURES + 1, xid, 24).putLong(dpid).putLong(0).putLong(0);
      case MULTIPART -> describe(xid, message.getShort(8));
      case BARRIER -> header(BARRIER + 1, xid, 0);
      case FLOW_MOD -> takeRule(message);
      case PACKET_OUT -> takePacket(message);
      default -> {}
    }
  }

  /** Lists the ports, or nothing if the request is for anything else. */
  private void describe(int xid, short kind) {
    int ports = kind == PORT_DESCRIPTIONS ? PORTS : 0;
    header(MULTIPART + 1, xid, 8 + 64 * ports).putLong((long) kind << 48);
    for (int port = 1; port <= ports; port++) {
      out.putInt(port).put(new byte[60]);
    }
    described |= ports > 0;
  }

  private void begin() {
    for (int host = 0; host < HOSTS; host++) {
      packetIn(host).putShort((short) -1).putInt(-1);
      putMac(host).putShort(ARP).putLong(0x0001_0800_0604_0001L);
      putMac(host).putInt(ip(host)).put(new byte[6]).putInt(ip(host)).put(new byte[18]);
    }
    for (int i = 0; i < WINDOW; i++) {
      startFlow();
    }
  }

  private void startFlow() {
    while (nextPair < HOSTS * HOSTS) {
      int pair = nextPair++;
      int source = pair / HOSTS;
      int destination = pair % HOSTS;
      if (port(source) != port(destination)) {
        unanswered.set(pair);
        packetIn(source);
        putMac(destination);
        putMac(source).putShort(IPV4).putLong(0x4500_002e_0000_0000L).putInt(0x4011_0000);
        out.putInt(ip(source)).putInt(ip(destination)).putLong(0x1000_1000_001a_0000L);
        out.putLong(0).putLong(0).putShort((short) 0);
        return;
      }
    }
  }

  private void takeRule(ByteBuffer rule) {
    hasTableMiss |= rule.getShort(30) == 0;
    int source = -1;
    int destination = -1;
    for (int at = 52; at < 48 + rule.getChar(50); at += 4 + rule.get(at + 3)) {
      if (rule.getInt(at) == ETH_SRC) {
        source = rule.getChar(at + 8);
      } else if (rule.getInt(at) == ETH_DST) {
        destination = rule.getChar(at + 8);
      }
    }
    // An output action is 16 bytes long, and comes last.
    if (source >= 0 && destination >= 0 && rule.getInt(rule.limit() - 12) == port(destination)) {
      ruled.set(source * HOSTS + destination);
    }
  }

  private void takePacket(ByteBuffer packet) throws IOException {
    int frame = 24 + packet.getChar(16);
    if (packet.getShort(frame + 12) != IPV4) {
      return;
    }
    int destination = packet.getChar(frame + 4);
    int pair = packet.getChar(frame + 10) * HOSTS + destination;
    int output = packet.getInt(frame - 12);
    if (!unanswered.get(pair)
        || !ruled.get(pair)
        || packet.limit() - frame != FRAME_BYTES
        || (output != TABLE && output != port(destination))) {
      throw new IOException("switch " + dpid + " got a wrong answer for pair " + pair);
    }
    unanswered.clear(pair);
    answered++;
    startFlow();
  }

  /** Writes a packet-in up to its frame: unbuffered, from table 0, with only the port to match. */
  private ByteBuffer packetIn(int host) {
    header(PACKET_IN, 0, 34 + FRAME_BYTES).putInt(-1).putInt(FRAME_BYTES << 16).putLong(0);
    return out.putLong(0x0001_000c_8000_0004L).putInt(port(host)).putInt(0).putShort((short) 0);
  }

  private ByteBuffer header(int type, int xid, int bodyBytes) {
    return out.put((byte) 4).put((byte) type).putShort((short) (8 + bodyBytes)).putInt(xid);
  }

  private ByteBuffer putMac(int host) {
    return out.putInt(0x0200_0000 | dpid).putShort((short) host);
  }

  private int ip(int host) {
    return 0x0a00_0000 | (dpid << 8) | (host + 1);
  }

  private static int port(int host) {
    return 1 + (host % PORTS);
  }
}
