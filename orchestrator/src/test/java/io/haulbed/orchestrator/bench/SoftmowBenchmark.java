package io.haulbed.orchestrator.bench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.results.FlowResult;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.TimelineEntry;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.HostAddress;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Mode {@code softmow}: a leaf's peak load, handovers between regions, and a standby. */
record SoftmowBenchmark(Path scratch, Scoreboard board) {
  private static final Haulbed HAULBED = Haulbed.installed();
  private static final int REQUESTS = 100_000;
  private static final int CONNECTIONS = 64;
  private static final String NETWORK =
      """
      topology: {grid: 4x4}
      defaults: {link: {delay: 5ms, rate: 1Gbit}}
      control:
        mode: softmow
        regions: {north: [s1, s2, s3, s4, s5, s6, s7, s8], south: [s9, s10, s11, s12, s13, s14, s15, s16]}
        egress: [{at: h1, prefix: 203.0.113.0/24}]
      """;

  void run() throws IOException {
    Path scenario = Files.writeString(scratch.resolve("softmow.yaml"), NETWORK);
    peakLoad(scenario);
    handovers(scenario);
    takeovers(scenario);
  }

  /** Each request is for a new bearer, which gets its rules, and is released when it has idled. */
  private void peakLoad(Path scenario) {
    try (LiveLab lab = HAULBED.up(scenario, "control.idle-timeout=3s")) {
      long controller =
          Usage.running(ProcessHandle.of(lab.inspect().path("pid").asLong()).orElseThrow(), "java")
              .stream()
              .filter(pid -> Proc.read("/proc/" + pid + "/cmdline").contains("controller.jar"))
              .findFirst()
              .orElseThrow();
      NetworkNamespace namespace = new NetworkNamespace(Path.of("/proc/" + controller + "/ns/net"));
      long start = System.nanoTime();
      IntStream.range(0, CONNECTIONS)
          .mapToObj(client -> Threads.supply("client", () -> namespace.call(() -> request(client))))
          .toList()
          .forEach(CompletableFuture::join);
      board.atMost(
          "100,000 bearer requests at one leaf", 60, "s", List.of(Usage.secondsSince(start)));
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  new ControllerApi(namespace)
                          .call("GET", "/regions", null)
                          .json()
                          .at("/north/rules")
                          .asInt(-1)
                      == 0);
      board.atMost(
          "the three controllers' peak memory",
          512,
          "MB",
          List.of(Usage.megabytes(controller, "status", "VmHWM")));
    }
  }

  private static int request(int client) {
    try (Socket socket =
        new Socket(PlannedSwitch.CONTROLLER_IP, ControllerProgram.OPENFLOW_PORT + 2)) {
      BufferedReader replies =
          new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      for (int i = client; i < REQUESTS; i += CONNECTIONS) {
        String body =
            "{\"source\":\"%s\",\"destination\":\"203.0.113.1\",\"station\":\"h%d\"}"
                .formatted(HostAddress.of(100, 64, 0, 0, 10).plus(i).dotted(), 2 + i % 7);
        socket
            .getOutputStream()
            .write(
                ("POST /bearers HTTP/1.1\r\nContent-Length: " + body.length() + "\r\n\r\n" + body)
                    .getBytes(UTF_8));
        String line = replies.readLine();
        while (!line.startsWith("{")) {
          line = replies.readLine();
        }
        assertThat(line).contains("\"controller\":\"north\"");
      }
      return client;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Each handover has a ping to itself. Half of them lengthen its path by a link. */
  private void handovers(Path scenario) {
    String[] flows =
        IntStream.range(0, 12)
            .mapToObj(
                i ->
                    "traffic.p%d={type: ping, from: h%d, to: h1, interval: 10ms, start: %ds, for: 1s, handovers: [{at: %dms, from: h%d}]}"
                        .formatted(
                            i, i % 2 == 0 ? 7 : 11, 1 + i, 1500 + 1000 * i, i % 2 == 0 ? 11 : 7))
            .toArray(String[]::new);
    RunResult run = HAULBED.run(scenario, scratch.resolve("handovers"), flows).runs().get(0);
    assertThat(run.figures().get("inter-region-handovers").value()).isEqualTo(12);
    board.atMost(
        "pause at a handover between regions",
        100,
        "ms",
        run.flows().values().stream().map(FlowResult::outageMs).toList());
    board.atMost(
        "pings lost in it, at 10 ms each",
        100,
        "ms",
        run.flows().values().stream().map(flow -> 10 * (flow.sent() - flow.received())).toList());
    // The mobile stays at its old station until the grant, so slow signalling makes no pause.
    board.atMost(
        "its signalling",
        100,
        "ms",
        entries(run, "handover").map(entry -> (Number) entry.details().get("took_ms")).toList());
  }

  /** All three masters die at once. The time runs until the last standby serves requests. */
  private void takeovers(Path scenario) {
    int kills = 4;
    String events =
        IntStream.range(0, kills)
            .mapToObj(
                i ->
                    "{at: %ds, stop: controller}, {at: %ds, start: controller}"
                        .formatted(1 + 8 * i, 5 + 8 * i))
            .collect(Collectors.joining(", ", "events=[", "]"));
    RunResult run =
        HAULBED
            .run(
                scenario,
                scratch.resolve("takeovers"),
                events,
                "control.standby=true",
                "duration=" + 8 * kills + "s",
                "traffic.probe={type: ping, from: h16, to: h1, interval: 20ms, bearer: {address: 203.0.113.1}}")
            .runs()
            .get(0);
    List<Long> masters = entries(run, "master").map(TimelineEntry::atMs).toList();
    assertThat(masters).hasSize(3 * kills);
    List<Long> stops = entries(run, "stop").map(TimelineEntry::atMs).toList();
    board.atMost(
        "a standby's takeover",
        3000,
        "ms",
        IntStream.range(0, kills).mapToObj(i -> masters.get(3 * i + 2) - stops.get(i)).toList());
    FlowResult probe = run.flows().get("probe");
    board.note(
        "pings lost over those takeovers", "pings", List.of(probe.sent() - probe.received()));
  }

  private static Stream<TimelineEntry> entries(RunResult run, String type) {
    return run.timeline().stream().filter(entry -> entry.type().equals(type));
  }
}
