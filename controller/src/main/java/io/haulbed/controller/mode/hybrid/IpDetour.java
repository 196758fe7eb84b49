package io.haulbed.controller.mode.hybrid;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.routing.Detour;
import io.haulbed.controller.routing.Flow;
import io.haulbed.controller.routing.HeldPackets;
import io.haulbed.controller.switches.Command;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.switches.Switches;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.hybrid.HybridNode;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.match.Match;

/** Hands a flow to the IP engine of the node that it has reached. */
final class IpDetour implements Detour {
  /** The switch itself removes the rule of a flow that has ended or now goes another way. */
  private static final int IDLE_SECONDS = 10;

  private record Entrance(Flow flow, SwitchPort port) {}

  private final Switches switches;
  private final HeldPackets held;
  private final Set<Entrance> opening = new HashSet<>();

  IpDetour(Switches switches) {
    this.switches = switches;
    this.held = new HeldPackets(switches);
  }

  @Override
  public void divert(Flow flow, SwitchPort in, List<Packet> packets) {
    packets.forEach(packet -> held.hold(flow, packet));
    Entrance entrance = new Entrance(flow, in);
    if (opening.add(entrance)) {
      switches.apply(
          List.of(new Command(in.dpid(), rule(flow, in))),
          confirmed -> {
            opening.remove(entrance);
            if (confirmed) {
              held.release(flow);
            } else {
              held.take(flow);
            }
          });
    }
  }

  @Override
  public void close(Flow flow, SwitchPort in) {
    opening.remove(new Entrance(flow, in));
    delete(in.dpid(), flow.enteringAt(in, Pipeline.HYBRID));
  }

  /**
   * Closes the detours that a switch has kept from an earlier connection. Their flows come up
   * again, and so get a path if there is one now.
   */
  void closeAll(long dpid, List<OFFlowStatsEntry> rules) {
    for (OFFlowStatsEntry rule : rules) {
      if (rule.getPriority() == PRIORITY) {
        delete(dpid, rule.getMatch());
      }
    }
  }

  private void delete(long dpid, Match match) {
    switches.send(new Command(dpid, Rules.delete(Pipeline.HYBRID, PRIORITY, match)));
  }

  private static OFFlowMod rule(Flow flow, SwitchPort in) {
    return Rules.add(Pipeline.HYBRID, 0, PRIORITY, flow.enteringAt(in, Pipeline.HYBRID), List.of())
        .createBuilder()
        .setIdleTimeout(IDLE_SECONDS)
        .setInstructions(List.of(FACTORY.instructions().gotoTable(HybridNode.ROUTING_TABLE)))
        .build();
  }
}
