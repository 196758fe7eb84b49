package io.haulbed.controller.simulation;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowModFailedCode;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;

/** A switch whose control channel takes time in both directions. */
public final class FakeSwitch {
  public int packetIns;
  public int flowMods;
  public boolean tableFull;

  private final long dpid;
  private final Simulation network;
  private final Duration latency;
  private final FlowTable table;
  private final Map<Integer, Boolean> carriers = new TreeMap<>();
  private Control control;

  FakeSwitch(long dpid, Simulation network, Duration latency) {
    this.dpid = dpid;
    this.network = network;
    this.latency = latency;
    this.table = new FlowTable(network.time, this::report);
  }

  public void connect() {
    control = new Control(network.controller());
    control.listener.connected(control, carriers.keySet().stream().map(this::describe).toList());
  }

  public void disconnect() {
    if (control != null) {
      control.close("disconnected");
    }
  }

  public void restart() {
    disconnect();
    table.clear();
    connect();
  }

  public int ruleCount() {
    return table.entries().size();
  }

  /** The packets that each cookie's rules have matched since the last call. */
  public Map<Long, Integer> takeCounts() {
    return table.takeCounts();
  }

  /** Does what {@code ovs-ofctl del-flows} does. */
  public void deleteAllRules() {
    table.clear();
    report(
        FACTORY
            .buildFlowRemoved()
            .setReason(OFFlowRemovedReason.DELETE)
            .setTableId(TableId.ZERO)
            .setPriority(0)
            .build());
  }

  /** Deletes the mode's rules, which the switch does not report. */
  public void deleteRoutes() {
    table
        .entries()
        .forEach(
            rule -> table.apply(Rules.delete(Pipeline.PLAIN, rule.getPriority(), rule.getMatch())));
  }

  SwitchPort addPort() {
    carriers.put(carriers.size() + 1, true);
    return new SwitchPort(dpid, carriers.size());
  }

  void setCarrier(int port, boolean up) {
    carriers.put(port, up);
    report(
        FACTORY.buildPortStatus().setReason(OFPortReason.MODIFY).setDesc(describe(port)).build());
  }

  void receive(int inPort, byte[] bytes) {
    Frame frame = Frame.read(bytes);
    Optional<OFPort> out =
        frame == null ? Optional.of(OFPort.CONTROLLER) : table.lookUp(inPort, frame);
    out.ifPresent(port -> output(OFPort.of(inPort), port, bytes));
  }

  private void output(OFPort in, OFPort out, byte[] frame) {
    if (out.equals(OFPort.CONTROLLER)) {
      packetIns += Simulation.hasType(frame, EthType.LLDP) ? 0 : 1;
      Match match = FACTORY.buildMatch().setExact(MatchField.IN_PORT, in).build();
      report(
          FACTORY
              .buildPacketIn()
              .setReason(OFPacketInReason.NO_MATCH)
              .setMatch(match)
              .setData(frame)
              .build());
    } else if (out.equals(OFPort.TABLE)) {
      receive(in.getPortNumber(), frame);
    } else if (!out.equals(in)) {
      network.transmit(
          new SwitchPort(dpid, (out.equals(OFPort.IN_PORT) ? in : out).getPortNumber()), frame);
    }
  }

  private void report(OFMessage message) {
    Control current = control;
    if (current != null) {
      current.later(() -> current.listener.received(current, message));
    }
  }

  private OFPortDesc describe(int port) {
    return FACTORY
        .buildPortDesc()
        .setPortNo(OFPort.of(port))
        .setState(carriers.get(port) ? Set.of() : Set.of(OFPortState.LINK_DOWN))
        .build();
  }

  private final class Control implements Connection {
    final ConnectionListener listener;
    private final Queue<CompletableFuture<?>> pending = new ArrayDeque<>();

    Control(ConnectionListener listener) {
      this.listener = listener;
    }

    @Override
    public long dpid() {
      return dpid;
    }

    @Override
    public void send(OFMessage message) {
      later(
          () -> {
            if (message instanceof OFPacketOut out) {
              output(
                  out.getInPort(),
                  ((OFActionOutput) out.getActions().get(0)).getPort(),
                  out.getData());
              return;
            }
            flowMods++;
            if (refuses(message)) {
              report(
                  FACTORY
                      .errorMsgs()
                      .buildFlowModFailedErrorMsg()
                      .setCode(OFFlowModFailedCode.TABLE_FULL)
                      .build());
            } else {
              table.apply((OFFlowMod) message);
            }
          });
    }

    @Override
    public boolean offer(OFMessage message) {
      send(message);
      return true;
    }

    @Override
    public <R extends OFMessage> CompletableFuture<R> request(OFRequest<R> request) {
      throw new AssertionError("not simulated: " + request);
    }

    @Override
    @SuppressWarnings("unchecked")
    public <R extends OFStatsReply> CompletableFuture<List<R>> requestParts(
        OFStatsRequest<R> request) {
      return answer(
          () -> List.of((R) FACTORY.buildFlowStatsReply().setEntries(table.entries()).build()));
    }

    @Override
    public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
      messages.forEach(this::send);
      return answer(() -> messages.stream().anyMatch(this::refuses))
          .thenCompose(
              refused ->
                  refused
                      ? CompletableFuture.failedFuture(new IOException("table full"))
                      : CompletableFuture.completedFuture(null));
    }

    @Override
    public void close(String reason) {
      if (this.equals(control)) {
        control = null;
        listener.disconnected(this, reason);
        pending.forEach(future -> future.completeExceptionally(new ClosedChannelException()));
      }
    }

    private boolean refuses(OFMessage message) {
      return tableFull && message instanceof OFFlowAdd;
    }

    private <T> CompletableFuture<T> answer(Supplier<T> reply) {
      CompletableFuture<T> future = new CompletableFuture<>();
      pending.add(future);
      later(
          () -> {
            T value = reply.get();
            later(
                () -> {
                  pending.remove();
                  future.complete(value);
                });
          });
      return future;
    }

    void later(Runnable task) {
      network.time.after(
          latency,
          () -> {
            if (this.equals(control)) {
              task.run();
            }
          });
    }
  }
}
