package io.haulbed.agent.telemetry;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPortStatsReply;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.TableId;
import org.projectfloodlight.openflow.types.U64;

/** A switch's cumulative counters at one moment. */
record SwitchCounters(long nanos, Map<Integer, Port> ports, Map<RuleKey, Rule> rules) {
  /** "HAULNONE". */
  private static final U64 UNUSED_COOKIE = U64.of(0x4841554c4e4f4e45L);

  /**
   * Open vSwitch credits packets to rules only when it revalidates its datapath: every 500 ms, and
   * after any flow-mod. This one deletes nothing, since no rule has its cookie.
   */
  private static final OFMessage REFRESH =
      FACTORY
          .buildFlowDeleteStrict()
          .setTableId(TableId.ZERO)
          .setCookie(UNUSED_COOKIE)
          .setCookieMask(U64.NO_MASK)
          .setOutPort(OFPort.ANY)
          .setOutGroup(OFGroup.ANY)
          .build();

  /** The revalidator is another thread, and no message tells when it is done. */
  private static final Duration REFRESH_TIME = Duration.ofMillis(50);

  /** Negative where the switch does not count. */
  record Count(long bytes, long packets) {}

  record Port(Duration age, Count tx, Count rx) {}

  /** Without the cookie: a rule that overwrites another may have a new one, yet inherits counts. */
  record RuleKey(TableId table, int priority, Match match) {}

  record Rule(long cookie, Duration age, Count count) {}

  static CompletableFuture<SwitchCounters> read(Connection connection, Scheduler scheduler) {
    CompletableFuture<List<OFPortStatsReply>> ports =
        connection.requestParts(FACTORY.buildPortStatsRequest().setPortNo(OFPort.ANY).build());
    return connection
        .apply(List.of(REFRESH))
        .thenCompose(
            refreshing -> {
              long nanos = scheduler.nanos();
              CompletableFuture<Boolean> refreshed = new CompletableFuture<>();
              scheduler.after(REFRESH_TIME, () -> refreshed.complete(true));
              return refreshed
                  .thenCompose(done -> requestRules(connection))
                  .thenCombine(ports, (r, p) -> new SwitchCounters(nanos, portsOf(p), rulesOf(r)));
            });
  }

  private static CompletableFuture<List<OFFlowStatsReply>> requestRules(Connection connection) {
    return connection.requestParts(
        FACTORY
            .buildFlowStatsRequest()
            .setTableId(TableId.ALL)
            .setOutPort(OFPort.ANY)
            .setOutGroup(OFGroup.ANY)
            .build());
  }

  private static Map<Integer, Port> portsOf(List<OFPortStatsReply> parts) {
    Map<Integer, Port> ports = new HashMap<>();
    parts.stream()
        .flatMap(part -> part.getEntries().stream())
        // Reserved ports, such as LOCAL, are negative.
        .filter(entry -> entry.getPortNo().getPortNumber() > 0)
        .forEach(
            entry ->
                ports.put(
                    entry.getPortNo().getPortNumber(),
                    new Port(
                        Duration.ofSeconds(entry.getDurationSec(), entry.getDurationNsec()),
                        count(entry.getTxBytes(), entry.getTxPackets()),
                        count(entry.getRxBytes(), entry.getRxPackets()))));
    return ports;
  }

  private static Map<RuleKey, Rule> rulesOf(List<OFFlowStatsReply> parts) {
    Map<RuleKey, Rule> rules = new HashMap<>();
    parts.stream()
        .flatMap(part -> part.getEntries().stream())
        .forEach(
            entry ->
                rules.put(
                    new RuleKey(entry.getTableId(), entry.getPriority(), entry.getMatch()),
                    new Rule(
                        entry.getCookie().getValue(),
                        Duration.ofSeconds(entry.getDurationSec(), entry.getDurationNsec()),
                        count(entry.getByteCount(), entry.getPacketCount()))));
    return rules;
  }

  private static Count count(U64 bytes, U64 packets) {
    return new Count(bytes.getValue(), packets.getValue());
  }
}
