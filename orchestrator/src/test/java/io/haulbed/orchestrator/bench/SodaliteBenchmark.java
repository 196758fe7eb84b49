package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;

/** Mode {@code sodalite}, on the paper's street grids. */
record SodaliteBenchmark(Path scratch, Scoreboard board) {
  private static final Haulbed HAULBED = Haulbed.installed();

  void run() throws IOException {
    List<RunResult> small = outages(6);
    List<RunResult> large = outages(14);
    board.note("median outage, 6 sites", "ms", figures(small, "median-outage"));
    board.note("worst outage, 6 sites", "ms", figures(small, "worst-outage"));
    board.atMost("median outage, 14 sites", 50, "ms", figures(large, "median-outage"));
    board.atMost("worst outage, 14 sites", 200, "ms", figures(large, "worst-outage"));
    board.atMost(
        "median outage, 14 sites over 6",
        2,
        "times",
        List.of(
            Collections.max(figures(large, "median-outage"))
                / Collections.max(figures(small, "median-outage"))));
    board.atMost(
        "worst outage, 14 sites over 6",
        2,
        "times",
        List.of(
            Collections.max(figures(large, "worst-outage"))
                / Collections.max(figures(small, "worst-outage"))));
    board.note(
        "the agent, from alarm to rules",
        "ms",
        large.stream().flatMap(run -> details(run, "link-alarm", "agent_ms").stream()).toList());
  }

  void falseAlarms() throws IOException {
    RunResult run =
        play(
            "ten-minutes",
            """
        duration: 10min
        topology: {street-grid: {switches: 14}}
        radio: {interference-hops: 1, streams: 2}
        control: {mode: sodalite, missed-beacons: 2}
        traffic:
          up: {type: udp, from: h14, to: server, rate: 3Mbit}
          down: {type: tcp, from: server, to: h9, rate: 2Mbit}
          probe: {type: ping, from: h1, to: server, interval: 10ms}
        """);
    board.atMost(
        "false alarms in ten minutes of traffic", 0, "alarms", figures(List.of(run), "alarms"));
  }

  private List<RunResult> outages(int sites) {
    return HAULBED
        .run(
            Installation.home().resolve("topologies/sodalite/3-outage.yaml"),
            scratch.resolve("outage-" + sites),
            "sites=" + sites,
            "repeat=2")
        .runs();
  }

  /** Sessions come and go, and links break, while the core's switch holds over 2,000 rules. */
  void fullTables() throws IOException {
    RunResult run =
        play(
            "full-tables",
            """
        duration: 20s
        topology: {street-grid: {switches: 14}}
        radio: {interference-hops: 1, streams: 2}
        control: {mode: sodalite, subscribers: {active: 36}}
        traffic:
          probe: {type: ping, from: h14, to: server, interval: 10ms}
        events:
          - {at: 16s, flap: {count: 1, silent: true}}
        """);
    double rules = run.figures().get("rules").value();
    board.atMost(
        "rules short of 2,000 on the fullest node", 0, "rules", List.of(Math.max(0, 2000 - rules)));
    board.note("rules on it", "rules", List.of(rules));
    board.atMost(
        "a session's set-up beside them",
        20,
        "ms",
        run.timeline().stream()
            .filter(
                entry ->
                    entry.type().equals("session")
                        && entry.details().get("action").equals("setup")
                        && entry.atMs() < 16_000)
            .map(entry -> (Number) entry.details().get("took_ms"))
            .toList());
    board.note("the agent, with those tables", "ms", details(run, "link-alarm", "agent_ms"));
  }

  private static List<Double> figures(List<RunResult> runs, String name) {
    return runs.stream().map(run -> run.figures().get(name).value()).toList();
  }

  private static List<Number> details(RunResult run, String type, String key) {
    return run.timeline().stream()
        .filter(entry -> entry.type().equals(type))
        .map(entry -> (Number) entry.details().get(key))
        .toList();
  }

  private RunResult play(String name, String yaml) throws IOException {
    return HAULBED
        .run(Files.writeString(scratch.resolve(name + ".yaml"), yaml), scratch.resolve(name))
        .runs()
        .get(0);
  }
}
