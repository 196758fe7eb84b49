package io.haulbed.openflow.slices;

import static io.haulbed.openflow.Messages.FACTORY;

import java.util.List;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;

/**
 * How an entry that turns tagged packets onto a backup subpath tells the local agent (section
 * IV-B).
 */
public final class Crankback {
  /**
   * A node's groups for a tunnel have IDs in a row. Such an entry has the first in its cookie's low
   * half.
   */
  public static final int ONWARD = 0;

  public static final int RECOVERY = 1;
  public static final int SHORTCUT = 2;
  public static final int GROUPS = 3;

  private static final short AGENT = 0x5848;

  /** The controller gets no copy. */
  public static final OFAction TELL_AGENT = Extensions.copyTo(AGENT, Backbone.BYTES);

  private Crankback() {}

  /**
   * Makes a management connection, which hears of nothing until it asks, the agent's. An empty
   * frame then takes a report's way, so that the first real one is quick.
   */
  public static List<OFMessage> subscribe() {
    return List.of(
        FACTORY.buildSetConfig().setMissSendLen(0xffff).build(),
        Extensions.listenAs(AGENT),
        FACTORY
            .buildPacketOut()
            .setBufferId(OFBufferId.NO_BUFFER)
            .setInPort(OFPort.CONTROLLER)
            .setActions(List.of(TELL_AGENT))
            .setData(new byte[Backbone.BYTES])
            .build());
  }

  public static boolean isReport(OFPacketIn packet) {
    return packet.getTableId().equals(Tables.TUNNELS) && packet.getData().length >= Backbone.BYTES;
  }

  /** The agent's entry, which comes before the controller's for packets with no F-ID. */
  public static OFFlowAdd shortcut(Backbone.Label tunnel, int firstGroup) {
    return Tables.rule(
        Tables.TUNNELS,
        Tables.HIGH,
        Backbone.FAILURE.narrow(tunnel.match(), 0),
        Tables.apply(List.of(group(firstGroup, SHORTCUT))));
  }

  public static OFAction group(int first, int offset) {
    return FACTORY.actions().group(OFGroup.of(first + offset));
  }
}
