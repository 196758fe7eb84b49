package io.haulbed.openflow.slices;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Actions;
import io.haulbed.openflow.slices.Extensions.Nsh;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFVlanVidMatch;

/**
 * The MAC-in-MAC header that stands in for PBB: B-DA, B-SA, an 802.1ad tag with the B-VID, and a
 * network service header with the I-SID, the F-ID and the tunnel's edition.
 */
public final class Backbone {
  public static final Nsh SLICE = Nsh.SPI;
  public static final Nsh FAILURE = Nsh.SI;

  /** From B-DA to the end of the network service header. */
  static final short BYTES = 42;

  private static final Nsh EDITION = Nsh.C1;
  private static final EthType TYPE = EthType.of(0x894f);
  private static final int TAG_OFFSET = 14;
  private static final int FAILURE_OFFSET = 25;
  private static final int EDITION_OFFSET = 26;
  private static final int SHORTEST_FRAME = 64;

  /** What names a tunnel on the wire. */
  public record Label(int id, int edition) {
    /** Reads the start of an encapsulated frame. */
    public static Label of(byte[] frame) {
      ByteBuffer bytes = ByteBuffer.wrap(frame);
      return new Label(bytes.getShort(TAG_OFFSET) & 0xfff, bytes.getInt(EDITION_OFFSET));
    }

    public Match match() {
      return EDITION.narrow(
          encapsulated().setExact(MatchField.VLAN_VID, OFVlanVidMatch.ofVlan(id)).build(), edition);
    }

    /** Puts an encapsulated frame into this tunnel. */
    public List<OFAction> enter() {
      return List.of(
          FACTORY.actions().setField(FACTORY.oxms().vlanVid(OFVlanVidMatch.ofVlan(id))),
          EDITION.set(edition));
    }
  }

  private Backbone() {}

  public static Match.Builder encapsulated() {
    return FACTORY
        .buildMatch()
        .setExact(MatchField.ETH_TYPE, TYPE)
        .setMasked(MatchField.VLAN_VID, OFVlanVidMatch.PRESENT, OFVlanVidMatch.PRESENT);
  }

  /**
   * Tags a tenant's frame with its segment, and adds a header that lacks only what depends on the
   * destination.
   */
  public static List<OFAction> encapsulate(int segment, MacAddress source) {
    List<OFAction> actions = new ArrayList<>(Actions.pushTag(OFVlanVidMatch.ofVlan(segment)));
    actions.addAll(
        List.of(
            Extensions.ENCAP_NSH,
            FAILURE.set(0),
            Extensions.ENCAP_ETHERNET,
            FACTORY.actions().setField(FACTORY.oxms().ethSrc(source)),
            FACTORY.actions().pushVlan(EthType.of(0x88a8))));
    return actions;
  }

  /** Leaves the segment's tag. */
  public static List<OFAction> decapsulate() {
    return List.of(Actions.popTag(), Extensions.DECAP, Extensions.DECAP);
  }

  public static int failureOf(byte[] frame) {
    return Byte.toUnsignedInt(frame[FAILURE_OFFSET]);
  }

  /** A frame of the same tunnel with no F-ID. It is in no segment, so an edge node drops it. */
  public static byte[] probeLike(byte[] frame) {
    byte[] probe = Arrays.copyOf(Arrays.copyOf(frame, BYTES), SHORTEST_FRAME);
    probe[FAILURE_OFFSET] = 0;
    return probe;
  }
}
