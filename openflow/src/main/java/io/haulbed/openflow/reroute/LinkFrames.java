package io.haulbed.openflow.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Actions;
import java.nio.ByteBuffer;
import java.util.List;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;

/** The frames that agents make about a link. Both have IEEE's experimental EtherType. */
public final class LinkFrames {
  public static final EthType TYPE = EthType.of(0x88b5);
  public static final MacAddress BEACON_GROUP = MacAddress.of("03:48:42:00:00:01");

  private static final MacAddress ALARM_GROUP = MacAddress.of("03:48:42:00:00:02");
  private static final MacAddress AGENT = MacAddress.of("02:48:42:00:00:01");
  private static final int FRAME_BYTES = 60;

  private LinkFrames() {}

  /** Crosses the link, to show the far end that it works. */
  public static byte[] beacon() {
    return frame(BEACON_GROUP);
  }

  /** Has a switch tell its controller that the link at a port is dead. It crosses no link. */
  public static OFMessage alarm(int port) {
    return FACTORY
        .buildPacketOut()
        .setBufferId(OFBufferId.NO_BUFFER)
        .setInPort(OFPort.of(port))
        .setActions(List.of(Actions.output(OFPort.CONTROLLER)))
        .setData(frame(ALARM_GROUP))
        .build();
  }

  /** Whether a frame of this type is a beacon or an alarm, and no host's. */
  public static boolean isOwn(MacAddress destination) {
    return destination.equals(BEACON_GROUP) || isAlarm(destination);
  }

  public static boolean isAlarm(MacAddress destination) {
    return destination.equals(ALARM_GROUP);
  }

  private static byte[] frame(MacAddress group) {
    return ByteBuffer.allocate(FRAME_BYTES)
        .put(group.getBytes())
        .put(AGENT.getBytes())
        .putShort((short) TYPE.getValue())
        .array();
  }
}
