package io.haulbed.orchestrator.labtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.api.WithLab;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands that work on a running lab. */
@WithLab(Labs.TRIANGLE)
class LiveLabIT {
  @TempDir Path folder;

  @Test
  void execPassesOnStreamsStatusAndArguments(LiveLab lab) throws IOException {
    assertThat(lab.exec("h1", "sh", "-c", "echo out; echo err >&2; exit 42"))
        .isEqualTo(new Output(42, "out\n", "err\n"));
    assertThat(
            lab.exec("h1", "printf", "%s|", "a b", "$HOME", "--help", "@file", "--", "").stdout())
        .isEqualTo("a b|$HOME|--help|@file|--||");
    assertThat(lab.exec("h1", "no-such-program").status()).isEqualTo(127);
    assertThat(lab.exec("h2", "cat", "/proc/sys/kernel/hostname").stdout()).isEqualTo("h2\n");

    Process cat = lab.start("s1", "cat");
    try (OutputStream input = cat.getOutputStream()) {
      input.write("typed".getBytes(UTF_8));
    }
    assertThat(Output.of(cat).stdout()).isEqualTo("typed");
  }

  @Test
  void execPassesOnSignals(LiveLab lab) throws IOException {
    Process shell =
        lab.start("h1", "sh", "-c", "trap 'exit 9' TERM; echo ready; while :; do sleep 0.1; done");
    assertThat(shell.inputReader(UTF_8).readLine()).isEqualTo("ready");

    shell.destroy();

    assertThat(shell.onExit().join().exitValue()).isEqualTo(9);
  }

  @ParameterizedTest
  @CsvSource({"HUP, 129", "INT, 130", "KILL, 137", "TERM, 143"})
  void aProgramThatASignalEndsHasThatStatus(String signal, int status, LiveLab lab) {
    assertThat(lab.exec("h1", "sh", "-c", "kill -$0 $$", signal))
        .isEqualTo(new Output(status, "", ""));
  }

  @Test
  void aKilledExecTakesItsProgramAlong(LiveLab lab) throws IOException {
    Process shell = lab.start("h1", "sh", "-c", "echo ready; exec sleep 600");
    assertThat(shell.inputReader(UTF_8).readLine()).isEqualTo("ready");
    List<ProcessHandle> programs = shell.descendants().toList();

    shell.destroyForcibly();

    assertThat(programs).isNotEmpty();
    await().until(() -> programs.stream().noneMatch(program -> Proc.isRunning(program.pid())));
  }

  @Test
  void wrongNamesAndValuesAreStatusTwo(LiveLab lab) {
    for (String words :
        List.of(
            "exec nolab h1 -- true",
            "exec LAB h11 -- true",
            "link LAB h1 h2 break",
            "link LAB s1 s2 set delay=5",
            "link LAB s1 s2 cut",
            "flows LAB h1",
            "down nolab",
            "up /dev/stdin",
            "capture LAB s1 s2 --filter bogus(",
            "up " + Labs.PAIR + " --name LAB")) {
      Output output = Labs.HAULBED.command(words.replace("LAB", lab.name()).split(" ", -1));
      assertThat(output.status()).as(words).isEqualTo(2);
      assertThat(output.stderr()).as(words).startsWith("error: ");
    }
    assertThat(lab.exec("h11", "true").stderr()).contains("did you mean h1");
  }

  @Test
  void flowsShowsTheRulesThatTrafficCaused(LiveLab lab) {
    assertThat(Labs.pings(lab, "h2", "h3")).isTrue();

    assertThat(lab.flows("s2")).contains("actions=CONTROLLER", "actions=output:", "GROUP_DESC");
    assertThat(lab.exec("s2", "ovs-vsctl", "list-br").stdout()).isEqualTo("s2\n");
  }

  @Test
  void listAndInspectShowThePresentState(LiveLab lab) {
    lab.impair("s1", "s2", "delay=15ms");
    lab.breakLinkSilently("s2", "s3");
    try {
      assertThat(Labs.roundTripMs(lab, "h1", "h2")).isBetween(30.0, 35.0);
      assertThat(lab.inspect().path("links").findValuesAsText("state"))
          .containsOnlyOnce("silently-broken");
      assertThat(Labs.HAULBED.command("inspect", lab.name()).orThrow())
          .contains("delay=15ms", "10.0.0.3");
      assertThat(Labs.HAULBED.command("list").orThrow()).containsPattern(lab.name() + " +running");
    } finally {
      lab.impair("s1", "s2", "delay=0ms");
      lab.restoreLink("s2", "s3");
    }
  }

  @Test
  void captureWritesBothDirections(LiveLab lab) throws IOException {
    Path pcap = folder.resolve("h1.pcap");
    Process capture =
        Labs.HAULBED
            .process("capture", lab.name(), "s1", "h1")
            .redirectOutput(pcap.toFile())
            .start();
    assertThat(capture.errorReader(UTF_8).readLine()).contains("listening on");

    lab.exec("h1", "ping", "-c", "3", "-i", "0.05", "h2").orThrow();
    await().ignoreExceptions().until(() -> Labs.count(pcap, "icmp") == 6);
    capture.toHandle().destroy();

    assertThat(capture.onExit().join().exitValue()).isZero();
    assertThat(Labs.count(pcap, "icmp[0] = 0")).isEqualTo(3);
  }

  @Test
  void addressesAndRoutesSurviveTenFlaps(LiveLab lab) {
    Supplier<String> network =
        () -> lab.exec("h1", "sh", "-c", "ip -brief address; ip route").orThrow();
    String before = network.get();

    for (int i = 0; i < 10; i++) {
      lab.breakLink("h1", "s1");
      lab.restoreLink("h1", "s1");
    }

    Labs.awaitPing(lab, "h1", "h3");
    assertThat(network.get()).isEqualTo(before).contains("10.0.0.1/8").doesNotContain("default");
  }

  @Test
  void onlyTheOwnerCanUseTheControlSocket(LiveLab lab) throws IOException {
    String socket = lab.inspect().path("control_socket").asText();
    String connect =
        "\"${@:2}\" perl -MIO::Socket::UNIX -e 'IO::Socket::UNIX->new(Peer => $ARGV[0]) or die $!' \"$1\"";

    assertThat(Labs.shell(connect, socket).status()).isZero();
    assertThat(
            Labs.shell(
                    connect, socket, "setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
                .stderr())
        .contains("Permission denied");
  }
}
