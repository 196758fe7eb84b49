package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.TimelineEntry;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class XhaulIT {
  /** A full-size frame for red2, in a VLAN of red's own that has the number of blue's segment. */
  private static final String SEND_TAGGED =
      """
      import socket
      raw = socket.socket(socket.AF_PACKET, socket.SOCK_RAW)
      raw.bind(("eth0", 0))
      raw.send(bytes.fromhex("020000000002 020000000001 8100 0009 88b5") + bytes(1500))
      """;

  @TempDir Path folder;

  private RunResult play(String scenario, String... settings) {
    return Labs.HAULBED
        .run(
            Installation.home().resolve("topologies/xhaul/" + scenario),
            folder.resolve("out"),
            Stream.concat(Stream.of("repeat=1", "claims=null"), Stream.of(settings))
                .toArray(String[]::new))
        .runs()
        .get(0);
  }

  private long captured(String link, String filter) throws IOException {
    return Labs.count(folder.resolve("out/runs/0001/captures/" + link + ".pcap"), filter);
  }

  private List<String> paths(String flow) throws IOException {
    return Labs.series(folder).paths().get(flow).stream()
        .map(path -> String.join(" ", path.nodes()))
        .toList();
  }

  @Test
  void tenantsWithTheSameAddressesCrossTwoAreasApartAndOneMigrates() throws IOException {
    Path sendTagged = Files.writeString(folder.resolve("tagged.py"), SEND_TAGGED);
    RunResult run =
        play(
            "1-slices.yaml",
            "duration=6500ms",
            "traffic.red.for=4s",
            "traffic.routed.for=3s",
            "traffic.mended={type: ping, from: red1, to: red3, start: 4s, interval: 20ms}",
            "measure=null",
            "control.bfd-misses=20",
            "traffic.blue.size=300",
            "traffic.blue.rate=100kbit",
            "traffic.moving.interval=20ms",
            "capture=[[D, red2], [D, blue2], [D, red3], [A, t1], [E, D]]",
            "events=[{at: 0s, impair: [A, B], mtu: 1500, rate: 100Mbit}, {at: 2s, migrate: blue2, to: B},"
                + " {at: 1s, exec: A, command: [ovs-ofctl, -OOpenFlow13, dump-flows, A]},"
                + " {at: 1100ms, exec: red1, command: [python3, '"
                + sendTagged
                + "']}, {at: 4500ms, break: [E, D]}]",
            "links.A--B.mtu=1400",
            "traffic.routed.start=1s");

    assertThat(run.flows().get("red").lossRatio()).isZero();
    assertThat(run.flows().get("routed").lossRatio()).isZero();
    assertThat(run.flows().get("across").received()).isZero();
    assertThat(run.flows().get("moving").outageMs()).isLessThan(1000);
    assertThat(run.flows().get("blue").lossRatio()).isLessThan(0.2);
    assertThat(captured("D--red2", "udp and greater 1000")).isPositive();
    assertThat(captured("D--red2", "icmp or (udp and less 1000)")).as("blue's packets").isZero();
    assertThat(captured("D--red3", "icmp and greater 1514")).as("whole frames").isPositive();
    assertThat(captured("D--red3", "arp src host 10.0.0.1 or ip[6:2] & 0x3fff != 0"))
        .as("blue's ARP, and fragments")
        .isZero();

    String tagged = "ether[12:4] = 0x81000009 and ether[16:2] = 0x88b5 and len = 1518";
    assertThat(captured("D--red2", tagged)).as("red's tagged frame").isOne();
    assertThat(captured("D--blue2", "ether[12:2] = 0x8100 or ether[12:2] = 0x88b5")).isZero();

    // The I-SID of red's slice is 0x2007 in the west and 0x1007 in the east; the segment's tag
    // stays.
    String red =
        "ether[12:2] = 0x88a8 and ether[16:2] = 0x894f and ether[56:2] = 7 and ether[22:4] >> 8 ";
    assertThat(captured("A--t1", red + "= 0x2007")).isPositive();
    assertThat(captured("E--D", red + "= 0x1007")).isPositive();
    assertThat(captured("E--D", red + "!= 0x1007")).isZero();

    assertThat(paths("routed")).startsWith("red1 A B router B E D red3");
    assertThat(paths("mended")).endsWith("red1 A B router B E t2 D red3");
    assertThat(run.flows().get("mended").outageMs()).isLessThan(1000);
    assertThat(paths("moving")).endsWith("blue2 B A blue1");
    assertThat(run.timeline())
        .filteredOn(
            entry -> entry.type().equals("migrated") || "B".equals(entry.details().get("node")))
        .map(TimelineEntry::type)
        .as("the rules come before the move")
        .startsWith("edge-tables", "migrated");
    String tables =
        Files.readString(
            folder.resolve(
                "out/runs/0001/" + Labs.entries(run, "exec").get(0).details().get("output")));
    assertThat(tables).contains("table=0", "table=1", "table=2", "table=3");
    assertThat(tables.lines().filter(rule -> rule.contains("CONTROLLER")))
        .singleElement()
        .asString()
        .contains("dl_type=0x88cc");
  }

  @Test
  void aSilentBreakIsMendedWithNoControllerAndNeitherReturnDisturbsAnything() throws IOException {
    RunResult run =
        play(
            "3-no-controller.yaml",
            "sweep=null",
            "duration=14s",
            "control.delay=20ms",
            "control.bfd-misses=5",
            "traffic.probe.interval=20ms",
            "traffic.late={type: udp, from: h1, to: h2, start: 2500ms}",
            "measure.turned-back={throughput: [s3, s2], from: 2500ms, until: 3500ms}",
            "events=[{at: 0s, stop: controller}, {at: 500ms, break: [s4, s5], silent: true}, {at: 3s, start: controller}, {at: 8s, restore: [s4, s5]}]");

    assertThat(run.flows().get("probe").outageMs()).isBetween(200.0, 2000.0);
    assertThat(run.flows().get("late").lossRatio()).isZero();
    assertThat(run.figures().get("turned-back").value()).isLessThan(100_000);
    assertThat(Labs.entries(run, "shortcut").get(0).details())
        .containsEntry("node", "s1")
        .containsEntry("f_id", 4);
    assertThat(paths("late")).containsExactly("h1 A s1 s7 s8 s5 B h2", "h1 A s1 s2 s3 s4 s5 B h2");
    List<TimelineEntry> plans = Labs.entries(run, "tunnel-plan");
    assertThat(plans.get(0).details())
        .containsEntry("unprotected", List.of(List.of("s1", "A"), List.of("s5", "B")));
    assertThat(plans)
        .map(plan -> List.of(plan.details().get("links"), plan.details().get("unprotected_links")))
        .endsWith(List.of(10, 5), List.of(11, 2));
  }
}
