package io.haulbed.controller.routing;

import io.haulbed.controller.switches.Command;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Actions;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthDst;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/**
 * The rule for one hop of a flow. Matching the input port lets an old and a new path cross the same
 * switch while traffic moves between them. The cookie says whether the hop is the first or the
 * last, so the rules alone tell a restarted controller where hosts and trunks are.
 *
 * @param id the rest of the cookie, which sets the flow's counters apart; 0 if they need not be
 * @param receiver the host that the last hop delivers to; null on every other hop
 */
record FlowRule(Flow flow, int id, Hop hop, boolean first, @Nullable MacAddress receiver) {
  static final int PRIORITY = 100;
  private static final int FIRST = 1;
  private static final int LAST = 2;
  private static final int FLAG_BITS = 2;

  static int tag(int id, boolean first, boolean last) {
    return (id << FLAG_BITS) | (first ? FIRST : 0) | (last ? LAST : 0);
  }

  /** As much of a number as fits in a cookie. */
  static int idFrom(long number) {
    return ((int) number << FLAG_BITS) >>> FLAG_BITS;
  }

  static int idIn(U64 cookie) {
    return Rules.tagOf(cookie) >>> FLAG_BITS;
  }

  Command add(Pipeline pipeline, FlowKey key) {
    List<OFAction> actions = new ArrayList<>();
    if (receiver != null) {
      actions.addAll(pipeline.beforeHost(receiver));
    }
    if (hop.outPort() != Hop.DROP) {
      // OpenFlow ignores an output to the input port's own number.
      actions.add(
          Actions.output(
              hop.outPort() == hop.in().number() ? OFPort.IN_PORT : OFPort.of(hop.outPort())));
    }
    int tag = tag(id, first, receiver != null);
    OFFlowMod rule =
        Rules.add(pipeline, tag, PRIORITY, flow.enteringAt(hop.in(), pipeline), actions);
    return new Command(
        hop.in().dpid(), key.idleSeconds == 0 ? rule : Rules.expiring(rule, key.idleSeconds));
  }

  static Command delete(Pipeline pipeline, Flow flow, SwitchPort in) {
    return new Command(in.dpid(), Rules.delete(pipeline, PRIORITY, flow.enteringAt(in, pipeline)));
  }

  /** The input port of a rule; null if it is not one of these. */
  static @Nullable SwitchPort inPort(long dpid, int priority, Match match) {
    OFPort in = match.get(MatchField.IN_PORT);
    return priority != PRIORITY || in == null || match.get(MatchField.ETH_TYPE) == null
        ? null
        : new SwitchPort(dpid, in.getPortNumber());
  }

  /** Reads a rule back from a switch; null if it is not one of these. */
  static @Nullable FlowRule read(long dpid, OFFlowStatsEntry entry) {
    SwitchPort in = inPort(dpid, entry.getPriority(), entry.getMatch());
    if (in == null) {
      return null;
    }
    Flow flow = Flow.of(entry.getMatch());
    int outPort = Hop.DROP;
    MacAddress receiver = flow.destination();
    for (OFAction action : actions(entry)) {
      if (action instanceof OFActionOutput output) {
        outPort =
            output.getPort().equals(OFPort.IN_PORT)
                ? in.number()
                : output.getPort().getPortNumber();
      } else if (action instanceof OFActionSetField set
          && set.getField() instanceof OFOxmEthDst mac) {
        receiver = mac.getValue();
      }
    }
    int tag = Rules.tagOf(entry.getCookie());
    return new FlowRule(
        flow,
        idIn(entry.getCookie()),
        new Hop(in, outPort),
        (tag & FIRST) != 0,
        (tag & LAST) != 0 ? receiver : null);
  }

  private static List<OFAction> actions(OFFlowStatsEntry entry) {
    for (OFInstruction instruction : entry.getInstructions()) {
      if (instruction instanceof OFInstructionApplyActions apply) {
        return apply.getActions();
      }
    }
    return List.of();
  }
}
