package io.haulbed.controller.switches;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.SwitchPort;
import java.util.List;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;

/** Hears of switches once they are prepared. Reserved ports, such as LOCAL, are left out. */
public interface SwitchListener {
  /**
   * A switch now sends its table misses to the controller.
   *
   * @param rules those that a mode installed earlier, in this run of the controller or another
   */
  void switchUp(long dpid, List<SwitchPort> livePorts, List<OFFlowStatsEntry> rules);

  void switchDown(long dpid);

  void portChanged(SwitchPort port, boolean live);

  void packetIn(Packet packet);

  void ruleExpired(long dpid, OFFlowRemoved rule);
}
