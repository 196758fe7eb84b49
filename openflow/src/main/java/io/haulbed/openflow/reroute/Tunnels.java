package io.haulbed.openflow.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.TableId;

/**
 * How a switch tells GTP-U tunnels apart, though it cannot match a TEID in transit. The access port
 * copies the TEID into the source MAC, and the first switch adds the version of the tunnel's rules.
 */
public final class Tunnels {
  public static final int GTP_U_PORT = 2152;

  /** Holds the forwarding, regress and switch rules. */
  public static final TableId TABLE = TableId.of(1);

  private static final long MARKED = 0x4647L << 32;
  private static final long VERSIONED = 0x4aL << 40;

  public static final MacAddress MARK_MASK = MacAddress.of(0xffffL << 32);
  public static final MacAddress VERSIONED_MASK = MacAddress.of(0xffL << 40);
  public static final MacAddress ANY_VERSION_MASK = MacAddress.of(0xff00_ffff_ffffL);

  private Tunnels() {}

  /** The source MAC that a packet has when it reaches its first switch. */
  public static MacAddress marked(long teid) {
    return MacAddress.of(MARKED | teid);
  }

  /** The source MAC from there on. Only the low 8 bits of the version count. */
  public static MacAddress versioned(long teid, int version) {
    return MacAddress.of(VERSIONED | (long) (version & 0xff) << 32 | teid);
  }

  public static boolean isVersioned(MacAddress source) {
    return source.applyMask(VERSIONED_MASK).getLong() == VERSIONED;
  }

  public static long teid(MacAddress source) {
    return source.getLong() & 0xffff_ffffL;
  }

  public static int version(MacAddress source) {
    return (int) (source.getLong() >> 32) & 0xff;
  }

  /** A match to be narrowed by the source MAC. A TEID is unique only at its receiver. */
  public static Match.Builder towards(IPv4Address receiver) {
    return FACTORY
        .buildMatch()
        .setExact(MatchField.ETH_TYPE, EthType.IPv4)
        .setExact(MatchField.IPV4_DST, receiver);
  }
}
