package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.scenario.FlowType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;

/**
 * Carries iperf3's control connection and UDP handshake directly between a flow's two hosts. iperf3
 * never repeats that handshake, and hangs when its control connection breaks. The measured data
 * never comes this way.
 */
final class SideChannels implements AutoCloseable {
  private static final int FIRST_MARK = 1000;

  /** A datagram of iperf3's handshake has 4 bytes of payload, and one of its data at least 16. */
  private static final String RULES =
      """
      table ip side {
        map marks { type inet_service : mark; elements = { %s } }
        set closed { type inet_service; }
        chain output {
          type route hook output priority mangle;
          meta l4proto != { tcp, udp } accept
          udp length != 12 accept
          tcp sport %2$s accept
          tcp dport %2$s accept
          tcp dport @closed drop
          meta mark set th dport map @marks
          meta mark set th sport map @marks
        }
      }
      """;

  private final Map<String, Nftables> tables = new HashMap<>();

  void build(Holder holder, List<PlannedFlow> allFlows) {
    List<PlannedFlow> flows =
        allFlows.stream().filter(flow -> flow.type() != FlowType.PING).toList();
    if (flows.isEmpty()) {
      return;
    }
    List<String> devices = new ArrayList<>();
    Map<String, List<String>> routes = new LinkedHashMap<>();
    Map<String, StringJoiner> marks = new HashMap<>();
    Map<Set<String>, Integer> pairs = new HashMap<>();
    for (PlannedFlow flow : flows) {
      List<String> hosts = List.of(flow.from().name(), flow.to().name());
      int unusedMark = FIRST_MARK + pairs.size();
      int mark = pairs.computeIfAbsent(Set.copyOf(hosts), key -> unusedMark);
      hosts.forEach(
          host ->
              marks
                  .computeIfAbsent(host, key -> new StringJoiner(", "))
                  .add(flow.serverPort() + " : " + mark));
      if (mark == unusedMark) {
        String device = "side" + (mark - FIRST_MARK);
        String end = "name " + device + " netns ";
        devices.add(
            Cabling.pointToPoint(
                end + Cabling.path(hosts.get(0)), end + Cabling.path(hosts.get(1))));
        List<String> commands =
            List.of(
                "link set dev " + device + " arp off up",
                "route add default dev " + device + " table " + mark,
                "rule add fwmark " + mark + " table " + mark);
        hosts.forEach(
            host -> routes.computeIfAbsent(host, key -> new ArrayList<>()).addAll(commands));
      }
    }
    holder.ip(devices);
    Threads.forEach(
        List.copyOf(routes.entrySet()), host -> holder.network(host.getKey()).ip(host.getValue()));
    int firstPort = flows.get(0).dataPort();
    String dataPorts =
        firstPort + "-" + (firstPort + PlannedFlow.MAX_FLOWS - flows.get(0).index() - 1);
    marks.forEach(
        (host, elements) ->
            tables
                .computeIfAbsent(host, key -> new Nftables(holder.network(host)))
                .run(RULES.formatted(elements, dataPorts)));
  }

  void close(PlannedFlow flow) {
    requireNonNull(tables.get(flow.from().name()))
        .run("add element ip side closed { " + flow.serverPort() + " }");
  }

  @Override
  public void close() {
    // Each close waits for the kernel to finish a grace period, which the next run need not do.
    Threads.start("close-side-channels", () -> tables.values().forEach(Nftables::close));
  }
}
