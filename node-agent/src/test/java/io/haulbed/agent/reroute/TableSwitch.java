package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.agent.simulation.VirtualTime;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.reroute.RuleCookie;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFRequest;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsRequest;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.action.OFActionOutput;
import org.projectfloodlight.openflow.protocol.action.OFActionSetField;
import org.projectfloodlight.openflow.protocol.instruction.OFInstruction;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionApplyActions;
import org.projectfloodlight.openflow.protocol.instruction.OFInstructionGotoTable;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.IpProtocol;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.TransportPort;
import org.projectfloodlight.openflow.types.U64;

/** A switch with several tables, masks and cookies, as far as tunnels need them. */
final class TableSwitch {
  private record Rule(
      TableId table, int priority, U64 cookie, Match match, List<OFInstruction> instructions) {}

  final long dpid;
  final Map<Integer, Boolean> carriers = new TreeMap<>();
  final Map<Integer, Long> received = new HashMap<>();

  private final VirtualTime time;
  private final BiConsumer<Integer, byte[]> ports;
  private final List<Rule> rules = new ArrayList<>();
  private final List<Link> links = new ArrayList<>();

  TableSwitch(long dpid, VirtualTime time, BiConsumer<Integer, byte[]> ports) {
    this.dpid = dpid;
    this.time = time;
    this.ports = ports;
  }

  int addPort() {
    carriers.put(carriers.size() + 1, true);
    return carriers.size();
  }

  Connection connect(ConnectionListener listener, Duration latency) {
    Link link = new Link(listener, latency);
    links.add(link);
    listener.connected(link, carriers.keySet().stream().map(this::describe).toList());
    return link;
  }

  void dropCarrier(int port) {
    carriers.put(port, false);
    report(
        FACTORY.buildPortStatus().setReason(OFPortReason.MODIFY).setDesc(describe(port)).build());
  }

  long tunnelRules() {
    return rules.stream()
        .filter(rule -> (rule.cookie().getValue() & RuleCookie.TUNNEL_MASK) == RuleCookie.TUNNEL)
        .count();
  }

  void wipe() {
    rules.clear();
  }

  void receive(int in, byte[] frame) {
    received.merge(in, 1L, Long::sum);
    lookUp(TableId.ZERO, in, frame.clone());
  }

  void carryOut(OFMessage message) {
    if (message instanceof OFPacketOut out) {
      out.getActions()
          .forEach(
              action -> act(action, U64.NO_MASK, out.getInPort().getPortNumber(), out.getData()));
    } else if (message instanceof OFFlowMod change) {
      Predicate<Rule> same =
          rule ->
              rule.table().equals(change.getTableId())
                  && rule.priority() == change.getPriority()
                  && rule.match().equals(change.getMatch());
      Predicate<Rule> chosen =
          rule ->
              picks(change.getTableId(), change.getCookie(), change.getCookieMask(), rule)
                  && matches(
                      change.getMatch(),
                      field -> rule.match().isExact(field) ? rule.match().get(field) : null);
      switch (change.getCommand()) {
        case ADD -> {
          rules.removeIf(same);
          rules.add(
              new Rule(
                  change.getTableId(),
                  change.getPriority(),
                  change.getCookie(),
                  change.getMatch(),
                  change.getInstructions()));
        }
        case MODIFY ->
            rules.replaceAll(
                rule ->
                    chosen.test(rule)
                        ? new Rule(
                            rule.table(),
                            rule.priority(),
                            rule.cookie(),
                            rule.match(),
                            change.getInstructions())
                        : rule);
        case DELETE -> rules.removeIf(chosen);
        default -> rules.removeIf(same);
      }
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
    rules.stream()
        .filter(rule -> rule.table().equals(table) && matches(rule.match(), fields::get))
        .max(Comparator.comparingInt(Rule::priority))
        .ifPresent(
            rule -> {
              for (OFInstruction instruction : rule.instructions()) {
                if (instruction instanceof OFInstructionApplyActions apply) {
                  apply.getActions().forEach(action -> act(action, rule.cookie(), in, frame));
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

  private static boolean picks(TableId table, U64 cookie, U64 mask, Rule rule) {
    return rule.table().equals(table)
        && rule.cookie().applyMask(mask).equals(cookie.applyMask(mask));
  }

  private static boolean matches(Match match, Function<MatchField<?>, Object> values) {
    for (MatchField<?> field : match.getMatchFields()) {
      Object value = values.apply(field);
      boolean equal =
          match.isExact(field)
              ? match.get(field).equals(value)
              : value instanceof MacAddress mac && match.getMasked(MatchField.ETH_SRC).matches(mac);
      if (!equal) {
        return false;
      }
    }
    return true;
  }

  private OFStatsReply answer(OFStatsRequest<?> request) {
    if (request instanceof OFFlowStatsRequest wanted) {
      return FACTORY
          .buildFlowStatsReply()
          .setEntries(
              rules.stream()
                  .filter(
                      rule ->
                          picks(
                              wanted.getTableId(),
                              wanted.getCookie(),
                              wanted.getCookieMask(),
                              rule))
                  .map(
                      rule ->
                          FACTORY
                              .buildFlowStatsEntry()
                              .setCookie(rule.cookie())
                              .setPriority(rule.priority())
                              .setMatch(rule.match())
                              .setInstructions(rule.instructions())
                              .build())
                  .toList())
          .build();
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
    List.copyOf(links).forEach(link -> link.later(() -> link.listener.received(link, message)));
  }

  private OFPortDesc describe(int port) {
    return FACTORY
        .buildPortDesc()
        .setPortNo(OFPort.of(port))
        .setState(carriers.get(port) ? Set.of() : Set.of(OFPortState.LINK_DOWN))
        .build();
  }

  private final class Link implements Connection {
    final ConnectionListener listener;
    private final Duration latency;
    private final List<CompletableFuture<?>> pending = new ArrayList<>();

    Link(ConnectionListener listener, Duration latency) {
      this.listener = listener;
      this.latency = latency;
    }

    @Override
    public long dpid() {
      return dpid;
    }

    @Override
    public void send(OFMessage message) {
      later(() -> carryOut(message));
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
      return reply(() -> List.of((R) answer(request)));
    }

    @Override
    public CompletableFuture<Void> apply(List<? extends OFMessage> messages) {
      messages.forEach(this::send);
      return reply(() -> null);
    }

    @Override
    public void close(String reason) {
      if (links.remove(this)) {
        listener.disconnected(this, reason);
        List.copyOf(pending)
            .forEach(future -> future.completeExceptionally(new ClosedChannelException()));
      }
    }

    private <T> CompletableFuture<T> reply(Supplier<T> value) {
      CompletableFuture<T> future = new CompletableFuture<>();
      pending.add(future);
      later(
          () -> {
            pending.removeIf(CompletableFuture::isDone);
            future.complete(value.get());
          });
      return future;
    }

    void later(Runnable task) {
      time.after(
          latency,
          () -> {
            if (links.contains(this)) {
              task.run();
            }
          });
    }
  }
}
