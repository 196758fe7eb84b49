package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.agent.simulation.FakeConnection;
import io.haulbed.agent.simulation.FlowTables;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.reroute.RuleCookie;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionGotoTable;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U64;

/** A switch that forwards tunnels' frames, with any number of connections. */
final class TunnelSwitch implements FakeConnection.Datapath {
  final long dpid;
  final Map<Integer, Boolean> carriers = new TreeMap<>();
  final Map<Integer, Long> received = new HashMap<>();

  private final VirtualTime time;
  private final BiConsumer<Integer, byte[]> ports;
  private final FlowTables tables = new FlowTables();
  private final List<FakeConnection> connections = new ArrayList<>();

  TunnelSwitch(long dpid, VirtualTime time, BiConsumer<Integer, byte[]> ports) {
    this.dpid = dpid;
    this.time = time;
    this.ports = ports;
  }

  int addPort() {
    carriers.put(carriers.size() + 1, true);
    return carriers.size();
  }

  Connection connect(ConnectionListener listener, Duration latency) {
    FakeConnection connection = new FakeConnection(this, listener, time, latency);
    connections.add(connection);
    listener.connected(connection, carriers.keySet().stream().map(this::describe).toList());
    return connection;
  }

  void dropCarrier(int port) {
    carriers.put(port, false);
    report(
        FACTORY.buildPortStatus().setReason(OFPortReason.MODIFY).setDesc(describe(port)).build());
  }

  long tunnelRules() {
    return tables.in(TableId.ALL).stream()
        .filter(rule -> (rule.getCookie().getValue() & RuleCookie.TUNNEL_MASK) == RuleCookie.TUNNEL)
        .count();
  }

  void wipe() {
    tables.apply(FACTORY.buildFlowDelete().setTableId(TableId.ALL).build());
  }

  void receive(int in, byte[] frame) {
    received.merge(in, 1L, Long::sum);
    lookUp(TableId.ZERO, in, frame.clone());
  }

  @Override
  public long dpid() {
    return dpid;
  }

  @Override
  public void carryOut(OFMessage message) {
    if (message instanceof OFPacketOut out) {
      out.getActions()
          .forEach(
              action -> act(action, U64.NO_MASK, out.getInPort().getPortNumber(), out.getData()));
    } else if (message instanceof OFFlowMod change) {
      tables.apply(change);
    }
  }

  private void lookUp(TableId table, int in, byte[] frame) {
    ByteBuffer bytes = ByteBuffer.wrap(frame);
    Map<MatchField<?>, Object> fields =
        Map.of(
            MatchField.IN_PORT,
            OFPort.of(in),
            MatchField.ETH_DST,
            MacAddress.of(Arrays.copyOf(frame, 6)),
            MatchField.ETH_SRC,
            MacAddress.of(Arrays.copyOfRange(frame, 6, 12)),
            MatchField.ETH_TYPE,
            EthType.of(bytes.getShort(12) & 0xffff),
            MatchField.IP_PROTO,
            IpProtocol.of((short) (frame[23] & 0xff)),
            MatchField.IPV4_SRC,
            IPv4Address.of(bytes.getInt(26)),
            MatchField.IPV4_DST,
            IPv4Address.of(bytes.getInt(30)),
            MatchField.UDP_DST,
            TransportPort.of(bytes.getShort(36) & 0xffff));
    tables
        .lookUp(table, fields::get)
        .ifPresent(
            rule -> {
              for (OFInstruction instruction : rule.getInstructions()) {
                if (instruction instanceof OFInstructionApplyActions apply) {
                  apply.getActions().forEach(action -> act(action, rule.getCookie(), in, frame));
                } else if (instruction instanceof OFInstructionGotoTable next) {
                  lookUp(next.getTableId(), in, frame);
                }
              }
            });
  }

  private void act(OFAction action, U64 cookie, int in, byte[] frame) {
    if (action instanceof OFActionSetField set) {
      ByteBuffer.wrap(frame).put(6, ((MacAddress) set.getField().getValue()).getBytes());
      return;
    }
    OFPort out = ((OFActionOutput) action).getPort();
    if (out.equals(OFPort.CONTROLLER)) {
      report(
          FACTORY
              .buildPacketIn()
              .setReason(OFPacketInReason.ACTION)
              .setCookie(cookie)
              .setMatch(FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(in)).build())
              .setData(frame.clone())
              .build());
    } else if (out.getPortNumber() != in) {
      ports.accept(out.equals(OFPort.IN_PORT) ? in : out.getPortNumber(), frame.clone());
    }
  }

  @Override
  public OFStatsReply answer(OFStatsRequest<?> request) {
    if (request instanceof OFFlowStatsRequest wanted) {
      return FACTORY.buildFlowStatsReply().setEntries(tables.answer(wanted)).build();
    }
    return FACTORY
        .buildPortStatsReply()
        .setEntries(
            received.entrySet().stream()
                .map(
                    port ->
                        FACTORY
                            .buildPortStatsEntry()
                            .setPortNo(OFPort.of(port.getKey()))
                            .setRxPackets(U64.of(port.getValue()))
                            .build())
                .toList())
        .build();
  }

  private void report(OFMessage message) {
    connections.forEach(connection -> connection.report(message));
  }

  private OFPortDesc describe(int port) {
    return FACTORY
        .buildPortDesc()
        .setPortNo(OFPort.of(port))
        .setState(carriers.get(port) ? Set.of() : Set.of(OFPortState.LINK_DOWN))
        .build();
  }
}
