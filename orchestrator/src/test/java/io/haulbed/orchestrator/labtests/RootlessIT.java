package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Labs of users who are not root. */
class RootlessIT {
  private static final String PAIR = "topology: {linear: 2}\n";

  private OrdinaryMachine machine;
  private Haulbed ann;
  private Haulbed bob;

  @BeforeEach
  void stage(@TempDir Path folder) throws IOException {
    machine = OrdinaryMachine.in(folder);
    ann = machine.as("ann");
    bob = machine.as("bob");
  }

  @Test
  void aPipedRunDelaysBreaksAndCapturesAndItsResultsAreTheCallers() throws IOException {
    String scenario =
        machine.scenario(
            """
            duration: 3s
            topology: {linear: 2}
            defaults: {link: {delay: 10ms}}
            traffic:
              probe: {type: ping, from: h1, to: h2, interval: 50ms}
              bulk: {type: tcp, from: h1, to: h2, rate: 1Mbit, for: 1s}
            events: [{at: 2s, break: [s1, s2]}]
            capture: [[s1, s2]]
            expect: [probe.rtt >= 20ms, probe.loss > 10%, probe.loss < 90%, bulk.throughput > 100kbit]
            """);
    // The pipe must be the user's own.
    List<String> words = ann.launcher();
    Haulbed piped =
        new Haulbed(
            Commands.join(
                words.subList(0, words.size() - 1),
                List.of("sh", "-c", "cat \"$0\" | \"$@\"", scenario, words.get(words.size() - 1))));

    Output output = piped.command("run", "/dev/stdin", "--out", "out");

    assertThat(output.status()).as(output.toString()).isZero();
    assertThat(output.stderr()).containsOnlyOnce("running without root");
    Path home = machine.home("ann");
    RunResult run = Labs.stored(home);
    assertThat(run.machine().withoutRoot()).isNotNull().allMatch(output.stderr()::contains);
    assertThat(Labs.count(home.resolve("out/runs/0001/captures/s1--s2.pcap"), "icmp")).isPositive();
    try (Stream<Path> files = Files.walk(home.resolve("out"))) {
      assertThat(files)
          .allSatisfy(
              file ->
                  assertThat(Files.getAttribute(file, "unix:uid")).isEqualTo(OrdinaryMachine.ANN));
    }
  }

  @Test
  void aHybridLabNeedsNoSubordinateIdsAndIsItsOwnersAlone() throws IOException {
    String lab = "bobs-" + ProcessHandle.current().pid();
    bob.command("up", machine.scenario(PAIR + "control: {mode: hybrid}"), "--name", lab).orThrow();
    try {
      assertThat(ann.command("list").orThrow()).doesNotContain(lab);
      for (Output refused :
          List.of(ann.command("exec", lab, "h1", "true"), ann.command("down", lab))) {
        assertThat(refused.status()).isEqualTo(2);
        assertThat(refused.stderr()).contains("no lab named " + lab);
      }

      String socket =
          Json.MAPPER
              .readTree(bob.command("inspect", lab, "--json").orThrow())
              .path("control_socket")
              .asText();
      String reach = "setpriv --reuid $1 --regid $1 --clear-groups test -e \"$2\"";
      assertThat(Labs.shell(reach, "61002", socket).status()).isZero();
      assertThat(Labs.shell(reach, "61001", socket).status()).isEqualTo(1);

      Path script = Files.writeString(machine.stage().resolve("script"), "h2 hostname\npingall\n");
      assertThat(
              Output.of(bob.process("shell", lab).redirectInput(script.toFile()).start()).orThrow())
          .startsWith("h2\n");
      assertThat(bob.command("list").orThrow()).contains(lab, "running");
      Output ping =
          bob.command("exec", lab, "h1", "--", "sh", "-c", "hostname; ping -c1 -w20 h2 && exit 7");
      assertThat(ping.status()).as(ping.toString()).isEqualTo(7);
      assertThat(ping.stdout()).startsWith("h1\n");
      assertThat(
              bob.command("exec", lab, "s1", "--", "vtysh", "-c", "show ip ospf neighbor")
                  .orThrow())
          .contains("Full");
      assertThat(bob.command("capture", lab, "s1", "s2").stderr()).contains("/etc/subuid");
    } finally {
      bob.command("down", lab).orThrow();
    }
    assertThat(bob.command("list").orThrow()).doesNotContain(lab);
  }

  @Test
  void sigkillLeavesNothing() throws IOException {
    Process run =
        ann.process("run", machine.scenario(PAIR + "duration: 60s"))
            .redirectError(machine.stage().resolve("progress.txt").toFile())
            .start();
    List<ProcessHandle> processes;
    try {
      Labs.awaitProgress(machine.stage(), "playing");
      processes = run.descendants().toList();
    } finally {
      run.destroyForcibly();
    }

    assertThat(processes).isNotEmpty();
    await()
        .atMost(Duration.ofSeconds(30))
        .until(() -> processes.stream().noneMatch(process -> Proc.isRunning(process.pid())));
  }

  @Test
  void aClosedTunDeviceIsNamedAfterBadInputAndBeforeAnythingIsMade() throws IOException {
    Haulbed barred = machine.as("ann", "600");

    Output run = barred.command("run", machine.scenario(PAIR + "duration: 1s"), "--out", "out");
    Output doctor = barred.command("doctor");

    assertThat(List.of(run.status(), doctor.status())).containsOnly(3);
    assertThat(List.of(run.stderr(), doctor.stdout()))
        .allSatisfy(text -> assertThat(text).contains("rw-------", "chmod 666 /dev/net/tun"));
    assertThat(machine.home("ann").resolve("out")).doesNotExist();
    assertThat(barred.command("run", machine.scenario("topolgy: {}")).status()).isEqualTo(2);
    assertThat(ann.command("doctor").orThrow()).contains("running without root", "labs will use");
  }
}
