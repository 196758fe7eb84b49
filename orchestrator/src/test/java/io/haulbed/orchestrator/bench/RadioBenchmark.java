package io.haulbed.orchestrator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The radio model and mode {@code mesh-te}. */
record RadioBenchmark(Path scratch, Scoreboard board) {
  private static final Haulbed HAULBED = Haulbed.installed();

  /** The microseconds that one of iperf3's datagrams takes, by PHY rate, worked by hand. */
  private static final Map<String, Double> AIRTIME =
      Map.of("65Mbit", 369.5, "26Mbit", 649.5, "6.5Mbit", 2065.5);

  void run() throws IOException {
    shares();
    reroutes();
    decisions();
    cost();
  }

  private void shares() throws IOException {
    List<Double> errors = new ArrayList<>();
    for (List<String> rates :
        List.of(
            List.of("65Mbit"),
            List.of("65Mbit", "65Mbit"),
            List.of("65Mbit", "6.5Mbit"),
            List.of("26Mbit", "26Mbit", "26Mbit"))) {
      String yaml = "duration: 6s\ntopology: {linear: 4}\ndefaults: {link: {channel: 36}}\n";
      List<String> settings = new ArrayList<>();
      double expected = 8e6 * 1490 / rates.stream().mapToDouble(AIRTIME::get).sum();
      for (int i = 1; i <= rates.size(); i++) {
        settings.add("links.s%d--s%d.phy-rate=%s".formatted(i, i + 1, rates.get(i - 1)));
        settings.add(
            "traffic.f%d={type: udp, from: h%1$d, to: h%d, rate: %dbit}"
                .formatted(i, i + 1, Math.round(1.3 * expected)));
        settings.add(
            "measure.m%d={throughput: [s%1$d, s%d], from: 1s, until: 5s}".formatted(i, i + 1));
      }
      RunResult run = play("shares-" + errors.size(), yaml, settings);
      for (int i = 1; i <= rates.size(); i++) {
        errors.add(100 * Math.abs(run.figures().get("m" + i).value() / expected - 1));
      }
    }
    board.atMost("airtime share, off the arithmetic", 10, "%", errors);
  }

  /** An interferer changes channel every 3 s, and the flow runs from it. */
  private void reroutes() throws IOException {
    String events =
        IntStream.range(0, 10)
            .mapToObj(
                i ->
                    "{at: %ds, interferer-on: x, channel: %d, load: 50%%}"
                        .formatted(1 + 3 * i, i % 2 == 0 ? 36 : 48))
            .collect(Collectors.joining(", ", "events=[", "]"));
    RunResult run =
        play(
            "reroutes",
            """
            duration: 31s
            topology: {ring: 4}
            defaults: {link: {channel: 48}}
            links: [{name: s1--s2, channel: 36}, {name: s2--s3, channel: 36}]
            control: {mode: mesh-te, sample-period: 250ms, poll: 500ms, average-samples: 2}
            traffic: {data: {type: udp, from: h1, to: h3, rate: 1600kbit, size: 200}}
            """,
            List.of(events));
    assertThat(run.figures().get("load-moves").value()).isGreaterThanOrEqualTo(10);
    FlowResult data = run.flows().get("data");
    board.atMost(
        "lost in ten planned reroutes", 0, "packets", List.of(data.sent() - data.received()));
  }

  private void decisions() {

    board.atMost(
        "a decision, 100 nodes and 500 flows",
        100,
        "ms",
        Usage.inController("mesh.DecisionBenchmark"));
  }

  private void cost() throws IOException {
    Path scenario =
        Files.writeString(
            scratch.resolve("streets.yaml"),
            "topology: {street-grid: {switches: 14}}\ncontrol: {mode: mesh-te}\n");
    try (LiveLab lab = HAULBED.up(scenario)) {
      long keeper = lab.inspect().path("pid").asLong();
      board.atMost(
          "the model for 14 dual-radio nodes, idle", 10, "% of core", List.of(share(keeper)));
      // The edge-device paper's heaviest experiment puts 780 frames a second on the air.
      board.atMost(
          "the same, with 10 pings a second per site",
          10,
          "% of core",
          List.of(underLoad(lab, keeper, "0.1")));
      board.note("the same, with 50", "% of core", List.of(underLoad(lab, keeper, "0.02")));
    }
  }

  /** Every site pings the server with full frames. */
  private double underLoad(LiveLab lab, long keeper, String interval) {
    Process senders =
        lab.start(
            "controller",
            "sh",
            "-c",
            "for site in $(seq 14); do ip netns exec h$site ping -q -s 1472 -i $0 -w 20 server & done; wait",
            interval);
    LockSupport.parkNanos(Duration.ofSeconds(5).toNanos());
    long frames = radioFrames(lab);
    long start = System.nanoTime();
    double share = share(keeper);
    board.note(
        "on the air with a ping every " + interval + " s",
        "frames/s",
        List.of((radioFrames(lab) - frames) / Usage.secondsSince(start)));
    senders.onExit().join();
    return share;
  }

  private static double share(long keeper) {
    Predicate<String> model = name -> name.startsWith("radio-");
    long start = System.nanoTime();
    double before = Usage.cpuSeconds(keeper, model);
    LockSupport.parkNanos(Duration.ofSeconds(10).toNanos());
    return 100 * (Usage.cpuSeconds(keeper, model) - before) / Usage.secondsSince(start);
  }

  private static long radioFrames(LiveLab lab) {
    return lab.exec("controller", "ip", "netns", "exec", "@wire", "cat", "/proc/net/dev")
        .orThrow()
        .lines()
        .map(line -> line.strip().split("[: ]+", -1))
        .filter(words -> words[0].matches("r\\d+"))
        .mapToLong(words -> Long.parseLong(words[2]))
        .sum();
  }

  private RunResult play(String name, String yaml, List<String> settings) throws IOException {
    Path file = Files.writeString(scratch.resolve(name + ".yaml"), yaml);
    return HAULBED.run(file, scratch.resolve(name), settings.toArray(String[]::new)).runs().get(0);
  }
}
