package io.haulbed.orchestrator.labtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The commands on a running lab, when that is in a container and its user is not root. */
@Tag("container")
class ContainerLabIT {
  private static final String LAB = "held-" + ProcessHandle.current().pid();

  @TempDir static Path installation;
  @TempDir static Path folder;
  private static Haulbed user;

  @BeforeAll
  static void up() throws IOException {
    user = Docker.asUser(Docker.install(installation), folder);
    Files.writeString(folder.resolve("ring.yaml"), "topology: {ring: 3}");
    assertThat(user.command("up", "ring.yaml", "--container", "--name", LAB).orThrow())
        .isEqualTo(LAB + "\n");
  }

  @AfterAll
  static void down() throws IOException {
    user.command("down", LAB).orThrow();
    assertThat(Docker.containersOf(LAB)).isEmpty();
  }

  /** Runs a script in which {@code "$@"} is the orchestrator. */
  private static Output shell(String script) throws IOException {
    return Labs.shell(script.replace("LAB", LAB), user.launcher().toArray(String[]::new));
  }

  private static boolean runs(String command) {
    return user.command("exec", LAB, "h1", "--", "pgrep", "-xf", command).status() == 0;
  }

  @Test
  void itIsListedOnceAndItsNameIsTaken() throws IOException {
    JsonNode labs = Json.MAPPER.readTree(user.command("list", "--json").orThrow());

    assertThat(labs).hasSize(1);
    assertThat(labs.at("/0/status").asText()).isEqualTo("running");
    assertThat(labs.at("/0/container").asText()).isEqualTo(Docker.containersOf(LAB).get(0));
    assertThat(user.command("up", "ring.yaml", "--container", "--name", LAB).status()).isEqualTo(2);
    assertThat(user.command("flows", LAB, "s1").orThrow()).contains("actions=CONTROLLER");
    assertThat(user.command("flows", LAB, "s9").status()).isEqualTo(2);
  }

  @Test
  void execPassesOnStreamsAndStatus() throws IOException {
    assertThat(shell("echo in | \"$@\" exec LAB h1 -- sh -c 'cat; hostname >&2; exit 7'"))
        .isEqualTo(new Output(7, "in\n", "h1\n"));
    assertThat(shell("\"$@\" exec LAB h1 -- yes | head -1; exit ${PIPESTATUS[0]}"))
        .isEqualTo(new Output(141, "y\n", ""));
  }

  /** The engine waits only 2 s for a reader once the command has ended. */
  @Test
  void aSlowReaderGetsEveryByte() throws IOException {
    assertThat(
            shell("\"$@\" exec LAB h1 -- head -c 1400000 /dev/zero | (sleep 6; wc -c)").orThrow())
        .isEqualTo("1400000\n");
  }

  @Test
  void execGivesATerminalOfTheCallersSize() throws IOException {
    String inside = "until stty size | grep 33.99; do sleep 0.1; done; exit 5";
    Output output =
        shell(
            "SHELL=/bin/bash script -qec \"stty rows 33 cols 99; ${*@Q} exec LAB h1 -- sh -c '"
                + inside
                + "'\" /dev/null");

    assertThat(output.status()).isEqualTo(5);
    assertThat(output.stdout()).contains("33 99");
  }

  @Test
  void execPassesOnSignalsAndEndsWithItsCaller() throws IOException {
    String script = "trap 'exit 9' TERM; echo ready; while :; do sleep 0.1; done";
    Process trapping = user.process("exec", LAB, "h1", "--", "sh", "-c", script).start();
    assertThat(trapping.inputReader(UTF_8).readLine()).isEqualTo("ready");
    trapping.toHandle().destroy();
    assertThat(trapping.onExit().join().exitValue()).isEqualTo(9);

    Process sleeping = user.process("exec", LAB, "h1", "--", "sleep", "601").start();
    await().atMost(Duration.ofMinutes(1)).until(() -> runs("sleep 601"));
    sleeping.destroyForcibly();
    await().atMost(Duration.ofMinutes(1)).until(() -> !runs("sleep 601"));
  }

  @Test
  void aLinkTakesAProfileFromTheHost() throws IOException {
    Files.writeString(folder.resolve("mine.yaml"), "delay: 7ms");

    user.command("link", LAB, "s2", "s3", "set", "profile=mine.yaml", "rate=5Mbit").orThrow();

    assertThat(user.command("inspect", LAB).orThrow()).containsPattern("s2--s3.*5Mbit.*7ms");
  }

  @Test
  void aCaptureLandsOnTheHost() throws IOException {
    user.command("capture", LAB, "s1", "s2", "--count", "2", "--out", "c.pcap").orThrow();
    Output refused = user.command("capture", LAB, "s1", "s2", "--filter", "(", "--out", "no.pcap");

    assertThat(Labs.count(folder.resolve("c.pcap"), "ether proto 0x88cc")).isEqualTo(2);
    Docker.assertOwnedByUser(folder.resolve("c.pcap"));
    assertThat(refused.status()).isEqualTo(2);
    assertThat(folder.resolve("no.pcap")).doesNotExist();
  }
}
