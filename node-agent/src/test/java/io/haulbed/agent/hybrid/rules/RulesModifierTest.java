package io.haulbed.agent.hybrid.rules;

import static io.haulbed.agent.hybrid.decision.ControlMode.CENTRALIZED;
import static io.haulbed.agent.hybrid.decision.ControlMode.DISTRIBUTED;
import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.agent.hybrid.decision.ControlMode;
import io.haulbed.agent.simulation.HybridNetwork;
import io.haulbed.agent.simulation.HybridSwitch;
import io.haulbed.agent.simulation.TestFrame;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.hybrid.HybridNode;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.types.ArpOpcode;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;

class RulesModifierTest {
  private static final int HOST = 1;
  private static final int TRUNK = 2;
  private static final int HOST_TWIN = HybridNode.twinOf(HOST);
  private static final int TRUNK_TWIN = HybridNode.twinOf(TRUNK);
  private static final int CONTROLLED = HybridNode.CONTROLLED.getVlan();
  private static final int ROUTED = HybridNode.ROUTED.getVlan();
  private static final MacAddress SOME_MAC = MacAddress.of("02:00:00:00:00:07");
  private static final TestFrame DATA = ip(HybridSwitch.ROUTER_MAC, "10.0.0.2", TestFrame.UDP);

  private final VirtualTime time = new VirtualTime();
  private final Map<Integer, TestFrame> sentOut = new HashMap<>();
  private final HybridSwitch node = new HybridSwitch(1, time, sentOut::put);
  private final List<ControlMode> readyIn = new ArrayList<>();
  private RulesModifier modifier;

  @BeforeEach
  void connect() {
    node.addPort();
    node.addPort();
    startAgent(List.of(TRUNK), true);
  }

  @ParameterizedTest
  @ValueSource(strings = {"CENTRALIZED", "DISTRIBUTED"})
  void controlTrafficReachesTheIpEngineUntaggedInBothModes(ControlMode mode) {
    change(mode);
    TestFrame hello = ip(MacAddress.of("01:00:5e:00:00:05"), "224.0.0.5", TestFrame.OSPF);
    TestFrame control = ip(HybridSwitch.ROUTER_MAC, "198.19.0.1", TestFrame.UDP);
    TestFrame arp =
        TestFrame.arp(
            ArpOpcode.REQUEST, MacAddress.BROADCAST, SOME_MAC, IPv4Address.of("10.0.0.1"));

    for (TestFrame frame : List.of(hello, control)) {
      assertThat(pass(TRUNK, frame)).isEqualTo(Map.of(TRUNK_TWIN, frame));
      assertThat(pass(TRUNK_TWIN, frame)).isEqualTo(Map.of(TRUNK, frame));
    }
    assertThat(pass(HOST, control)).isEqualTo(Map.of(HOST_TWIN, control));
    assertThat(pass(HOST, arp)).isEqualTo(Map.of(HOST_TWIN, arp));
    assertThat(pass(HOST_TWIN, arp)).isEqualTo(Map.of(HOST, arp));
  }

  @ParameterizedTest
  @ValueSource(strings = {"CENTRALIZED", "DISTRIBUTED"})
  void routedPacketsAreTaggedOnTrunksOnlyAndStayWithIpRouting(ControlMode mode) {
    change(mode);

    assertThat(pass(TRUNK_TWIN, DATA)).isEqualTo(Map.of(TRUNK, DATA.pushed(ROUTED)));
    assertThat(pass(HOST_TWIN, DATA)).isEqualTo(Map.of(HOST, DATA));
    assertThat(pass(TRUNK, ip(SOME_MAC, "10.0.0.2", TestFrame.UDP).pushed(ROUTED)))
        .isEqualTo(Map.of(TRUNK_TWIN, DATA));
  }

  @ParameterizedTest
  @ValueSource(strings = {"CENTRALIZED", "DISTRIBUTED"})
  void aHostsTaggedFramesGoNowhere(ControlMode mode) {
    change(mode);
    node.agent.send(
        FACTORY
            .buildFlowAdd()
            .setTableId(HybridNode.CONTROLLER_TABLE)
            .setInstructions(
                List.of(
                    FACTORY.instructions().applyActions(List.of(Actions.output(OFPort.of(TRUNK))))))
            .build());
    settle();

    assertThat(pass(HOST, DATA))
        .isEqualTo(
            mode == CENTRALIZED ? Map.of(TRUNK, DATA.pushed(CONTROLLED)) : Map.of(HOST_TWIN, DATA));
    for (int tag : List.of(CONTROLLED, ROUTED, 0, 7)) {
      assertThat(pass(HOST, DATA.pushed(tag))).isEmpty();
    }
  }

  @Test
  void aRestartedAgentTakesUpTheSwitchsMode() {
    change(DISTRIBUTED);
    startAgent(List.of(TRUNK), true);
    assertThat(pass(HOST, DATA)).containsOnlyKeys(HOST_TWIN);
    change(CENTRALIZED);
    startAgent(List.of(TRUNK), true);

    assertThat(readyIn).containsExactly(CENTRALIZED, DISTRIBUTED, CENTRALIZED);
  }

  @Test
  void anAgentThatNeverFallsBackDoesNotStayDistributed() {
    change(DISTRIBUTED);
    startAgent(List.of(TRUNK), false);

    assertThat(readyIn).containsExactly(CENTRALIZED, CENTRALIZED);
    assertThat(pass(HOST, DATA)).isEmpty();
  }

  @Test
  void aSwitchThatRestartsEmptyGetsTheAgentsMode() {
    change(DISTRIBUTED);
    node.agent.close("restarted");
    node.deleteAllRules();
    node.connectAgent(modifier);
    settle();

    assertThat(readyIn).containsExactly(CENTRALIZED, DISTRIBUTED);
    assertThat(pass(HOST, DATA)).containsOnlyKeys(HOST_TWIN);
  }

  @Test
  void wipedTablesAreFilledAgain() {
    List<OFFlowMod> before = node.tables.in(TableId.ALL);
    node.deleteAllRules();
    settle();

    assertThat(node.tables.in(TableId.ALL))
        .isNotEmpty()
        .usingElementComparator((a, b) -> a.equalsIgnoreXid(b) ? 0 : 1)
        .isEqualTo(before);
  }

  @Test
  void theRulesOfAPortThatIsNoLongerNamedAreDeleted() {
    startAgent(List.of(), true);

    assertThat(pass(TRUNK, DATA)).isEmpty();
    assertThat(pass(HOST_TWIN, DATA)).containsOnlyKeys(HOST);
  }

  @Test
  void aPortThatIsAddedLaterIsJoinedToItsTwin() {
    startAgent(List.of(TRUNK, 3), true);
    node.addPort();
    settle();

    assertThat(pass(3, DATA)).containsOnlyKeys(HybridNode.twinOf(3));
    assertThat(pass(TRUNK, DATA)).containsOnlyKeys(TRUNK_TWIN);
  }

  @Test
  void aTwinFollowsItsPortsCarrier() {
    for (boolean carrier : List.of(true, false, true, false)) {
      node.setCarrier(TRUNK, carrier);
      settle();

      assertThat(node.isEnabled(TRUNK_TWIN)).isEqualTo(carrier);
      assertThat(node.isEnabled(HOST_TWIN)).isTrue();
    }
  }

  private void startAgent(List<Integer> trunks, boolean mayFallBack) {
    Wiring wiring = new Wiring(trunks, List.of(HOST), HybridNetwork.CONTROL_PREFIX);
    modifier = new RulesModifier("s1", wiring, mayFallBack, (dpid, mode) -> readyIn.add(mode));
    node.connectAgent(modifier);
    settle();
  }

  private void change(ControlMode mode) {
    modifier.change(mode, () -> {});
    settle();
  }

  private void settle() {
    time.pass(Duration.ofMillis(1));
  }

  /** What leaves the switch, by port, when a frame comes in. */
  private Map<Integer, TestFrame> pass(int port, TestFrame frame) {
    sentOut.clear();
    node.receive(port, frame);
    return Map.copyOf(sentOut);
  }

  private static TestFrame ip(MacAddress to, String destination, int protocol) {
    return TestFrame.ip(
        to, SOME_MAC, IPv4Address.of("10.0.0.1"), IPv4Address.of(destination), protocol, 0);
  }
}
