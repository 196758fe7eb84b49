package io.haulbed.agent.simulation;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.hybrid.HybridNode;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFlags;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortMod;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionPopVlan;
import org.projectfloodlight.openflow.protocol.action.OFActionPushVlan;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionGotoTable;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmEthDst;
import org.projectfloodlight.openflow.protocol.oxm.OFOxmVlanVid;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;

/** The switch of a hybrid node, with a connection to its agent and one to the controller. */
public final class HybridSwitch implements FakeConnection.Datapath {
  public static final MacAddress ROUTER_MAC = MacAddress.of("02:ff:00:00:00:01");

  public final FlowTables tables = new FlowTables();
  public FakeConnection agent;
  public FakeConnection controller;

  /** The VLAN ID that is written when a rule asks for one. */
  public IntUnaryOperator tagWritten = IntUnaryOperator.identity();

  final long dpid;
  private final VirtualTime time;
  private final BiConsumer<Integer, TestFrame> output;
  private final Map<Integer, OFPortDesc> ports = new TreeMap<>();

  public HybridSwitch(long dpid, VirtualTime time, BiConsumer<Integer, TestFrame> output) {
    this.dpid = dpid;
    this.time = time;
    this.output = output;
  }

  /** Adds a physical port and its twin, which starts down. Returns the physical port's number. */
  public int addPort() {
    int number = ports.size() / 2 + 1;
    update(FACTORY.buildPortDesc().setPortNo(OFPort.of(number)).build());
    update(
        FACTORY
            .buildPortDesc()
            .setPortNo(OFPort.of(HybridNode.twinOf(number)))
            .setHwAddr(ROUTER_MAC)
            .setConfig(Set.of(OFPortConfig.PORT_DOWN))
            .build());
    return number;
  }

  public void setCarrier(int port, boolean up) {
    update(
        ports
            .get(port)
            .createBuilder()
            .setState(up ? Set.of() : Set.of(OFPortState.LINK_DOWN))
            .build());
  }

  public boolean isEnabled(int port) {
    return !ports.get(port).getConfig().contains(OFPortConfig.PORT_DOWN);
  }

  public void connectAgent(ConnectionListener listener) {
    agent = connect(agent, listener, Duration.ofNanos(50_000));
  }

  void connectController(ConnectionListener listener, Duration latency) {
    controller = connect(controller, listener, latency);
  }

  /** Does what {@code ovs-ofctl del-flows} does. */
  public void deleteAllRules() {
    carryOut(FACTORY.buildFlowDelete().setTableId(TableId.ALL).build());
  }

  /** The rules in table 1 other than the table-miss rule. */
  public List<OFFlowMod> controllerRules() {
    return tables.in(HybridNode.CONTROLLER_TABLE).stream()
        .filter(rule -> rule.getPriority() > 0)
        .toList();
  }

  public void receive(int port, TestFrame frame) {
    if (isEnabled(port)) {
      process(TableId.ZERO, OFPort.of(port), frame);
    }
  }

  @Override
  public long dpid() {
    return dpid;
  }

  @Override
  public void carryOut(OFMessage message) {
    if (message instanceof OFPacketOut out) {
      act(out.getActions(), out.getInPort(), TestFrame.read(out.getData()));
    } else if (message instanceof OFFlowMod change) {
      for (OFFlowMod rule : tables.apply(change)) {
        if (rule.getFlags().contains(OFFlowModFlags.SEND_FLOW_REM)) {
          report(
              FACTORY
                  .buildFlowRemoved()
                  .setReason(OFFlowRemovedReason.DELETE)
                  .setTableId(rule.getTableId())
                  .setPriority(rule.getPriority())
                  .setCookie(rule.getCookie())
                  .build());
        }
      }
    } else if (message instanceof OFPortMod change) {
      int number = change.getPortNo().getPortNumber();
      assertThat(change.getHwAddr()).isEqualTo(ports.get(number).getHwAddr());
      // As in Open vSwitch, the sender hears nothing of its own change.
      ports.put(number, ports.get(number).createBuilder().setConfig(change.getConfig()).build());
    }
  }

  @Override
  public OFStatsReply answer(OFStatsRequest<?> request) {
    return request instanceof OFFlowStatsRequest flows
        ? FACTORY.buildFlowStatsReply().setEntries(tables.answer(flows)).build()
        : FACTORY.buildPortDescStatsReply().setEntries(List.copyOf(ports.values())).build();
  }

  private FakeConnection connect(
      FakeConnection old, ConnectionListener listener, Duration latency) {
    if (old != null) {
      old.close("replaced");
    }
    FakeConnection connection = new FakeConnection(this, listener, time, latency);
    listener.connected(connection, List.copyOf(ports.values()));
    return connection;
  }

  private void process(TableId table, OFPort in, TestFrame received) {
    TestFrame frame = received;
    for (OFInstruction instruction : instructions(table, in, frame)) {
      if (instruction instanceof OFInstructionApplyActions apply) {
        frame = act(apply.getActions(), in, frame);
      } else {
        process(((OFInstructionGotoTable) instruction).getTableId(), in, frame);
      }
    }
  }

  /** None if the frame is dropped. */
  private List<OFInstruction> instructions(TableId table, OFPort in, TestFrame frame) {
    return tables
        .lookUp(table, field -> field.equals(MatchField.IN_PORT) ? in : frame.field(field))
        .map(OFFlowMod::getInstructions)
        .orElse(List.of());
  }

  private TestFrame act(List<OFAction> actions, OFPort in, TestFrame received) {
    TestFrame frame = received;
    for (OFAction action : actions) {
      if (action instanceof OFActionOutput out) {
        output(in, out.getPort(), frame);
      } else if (action instanceof OFActionPushVlan) {
        frame = frame.pushed(0);
      } else if (action instanceof OFActionPopVlan) {
        frame = frame.popped();
      } else if (((OFActionSetField) action).getField() instanceof OFOxmVlanVid tag) {
        frame = frame.popped().pushed(tagWritten.applyAsInt(tag.getValue().getVlan()));
      } else {
        frame =
            frame.addressedTo(((OFOxmEthDst) ((OFActionSetField) action).getField()).getValue());
      }
    }
    return frame;
  }

  private void output(OFPort in, OFPort out, TestFrame frame) {
    if (out.equals(OFPort.TABLE)) {
      process(TableId.ZERO, in, frame);
    } else if (out.equals(OFPort.CONTROLLER)) {
      Match match = FACTORY.buildMatch().setExact(MatchField.IN_PORT, in).build();
      if (controller != null) {
        controller.report(
            FACTORY
                .buildPacketIn()
                .setReason(OFPacketInReason.NO_MATCH)
                .setMatch(match)
                .setData(frame.bytes())
                .build());
      }
    } else if (!out.equals(in)) {
      int port = (out.equals(OFPort.IN_PORT) ? in : out).getPortNumber();
      if (isEnabled(port)) {
        output.accept(port, frame);
      }
    }
  }

  private void update(OFPortDesc port) {
    ports.put(port.getPortNo().getPortNumber(), port);
    report(FACTORY.buildPortStatus().setReason(OFPortReason.MODIFY).setDesc(port).build());
  }

  private void report(OFMessage message) {
    Stream.of(agent, controller).filter(Objects::nonNull).forEach(each -> each.report(message));
  }
}
