package io.haulbed.controller.routing;

import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.SwitchPort;
import java.util.List;

/** Another way for the flows that the controller cannot route, in place of dropping them. */
public interface Detour {
  /** A detour's rules have this priority, so that a path takes a flow back by covering them. */
  int PRIORITY = FlowRule.PRIORITY / 2;

  /** Sends these packets the other way, and the flow's later ones that find no rule at the port. */
  void divert(Flow flow, SwitchPort in, List<Packet> packets);

  /** Ends a diversion. Left under a path's rule, it would hide the loss of that rule. */
  void close(Flow flow, SwitchPort in);
}
