package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

/** Which frames on a link its {@code control-loss} applies to, as nftables matches. */
final class ControlPackets {
  private static final List<String> LLDP_AND_OSPF =
      List.of("meta protocol 0x88cc", "ip protocol 89");
  static final String TO_CONTROLLER = "ip daddr " + PlannedSwitch.CONTROLLER_IP;
  private static final String FROM_CONTROLLER = "ip saddr " + PlannedSwitch.CONTROLLER_IP;

  private final Channel.LossScope scope;
  private final Map<String, String> addresses;

  ControlPackets(Plan plan) {
    scope = plan.control().channel().lossScope();
    addresses =
        plan.switches().stream()
            .collect(Collectors.toMap(PlannedSwitch::name, PlannedSwitch::controlIp));
  }

  /**
   * No frame matches two of these. OpenFlow and the agents' probes are told by the controller's
   * address.
   */
  List<String> matches(Direction direction) {
    List<String> matches = new ArrayList<>(LLDP_AND_OSPF);
    if (scope == Channel.LossScope.LINK) {
      matches.addAll(List.of(TO_CONTROLLER, FROM_CONTROLLER));
    } else {
      Optional.ofNullable(addresses.get(direction.sender().node()))
          .ifPresent(ip -> matches.add("ip saddr " + ip + " " + TO_CONTROLLER));
      Optional.ofNullable(addresses.get(direction.receiver().node()))
          .ifPresent(ip -> matches.add(FROM_CONTROLLER + " ip daddr " + ip));
    }
    return matches;
  }
}
