package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.container.LabImage;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code run} and {@code reproduce} in a container, by a user who is not root. */
@Tag("container")
class ContainerRunIT {
  private static final String LONG =
      "{name: long, duration: 10min, topology: {linear: 2}, traffic: {p: {type: ping, from: h1, to: h2}}}";

  @TempDir static Path installation;
  private static Path launcher;

  @TempDir Path folder;
  private Haulbed user;

  @BeforeAll
  static void install() throws IOException {
    launcher = Docker.install(installation);
  }

  @BeforeEach
  void becomeAUser() throws IOException {
    user = Docker.asUser(launcher, folder);
  }

  private void write(String name, String text) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    Files.writeString(folder.resolve(name), text);
  }

  private Process startLongRun() throws IOException {
    write("long.yaml", LONG);
    Process run =
        user.process("run", "long.yaml", "--container", "--out", "out")
            .redirectError(folder.resolve("progress.txt").toFile())
            .start();
    Labs.awaitProgress(folder, "playing");
    return run;
  }

  @Test
  void aScenarioFindsItsFilesReadOnlyAndItsResultsAreTheCallers() throws IOException {
    write("else:where/slow.yaml", "delay: 20ms");
    write("else:where/tool.sh", "cat neighbour; touch new || echo refused; ls ..");
    write("a b,c:d/neighbour", "hello\n");
    write("secret", "");
    write(
        "a b,c:d/s.yaml",
        """
        duration: 1s
        topology: {linear: 2}
        defaults: {link: {profile: '../else:where/slow.yaml'}}
        traffic: {p: {type: ping, from: h1, to: h2}}
        events: [{at: 0s, exec: h1, command: [sh, '../else:where/tool.sh']}]
        expect: [p.rtt < 1ms]
        """);

    Output output = user.command("run", "a b,c:d/s.yaml", "--container", "--backend", "mininet");

    assertThat(output.status()).as(output.stderr()).isEqualTo(1);
    assertThat(output.stdout()).contains("results are in results/s-").doesNotContain("playing");
    assertThat(output.stderr()).contains("playing").doesNotContain("warning");
    Path out = folder.resolve("results").toFile().listFiles()[0].toPath();
    RunResult run = ResultsFolder.read(out).runs().get(0);
    assertThat(run.backend()).isEqualTo("mininet");
    assertThat(run.flows().get("p").rttMinMs()).isGreaterThan(40);
    assertThat(Labs.shell("cat $(grep -rlx hello \"$1\"/runs)", out.toString()).orThrow())
        .contains("hello", "refused")
        .doesNotContain("secret");
    Docker.assertOwnedByUser(folder.resolve("results"));
  }

  @Test
  void aPaperIsReproducedAndResumed() throws IOException {
    write("paper/one.yaml", "{duration: 1min, quick: {duration: 1s}, topology: {linear: 1}}");

    user.command("reproduce", "paper", "--container", "--quick", "--out", "out").orThrow();
    Output again = user.command("reproduce", "paper", "--container", "--quick", "--out", "out");
    Output resumed = user.command("run", "out/one", "--container", "--resume");

    assertThat(again.status()).isEqualTo(2);
    assertThat(resumed.orThrow()).contains("passed");
    assertThat(resumed.stderr()).doesNotContain("playing");
    assertThat(folder.resolve("out/report.html")).exists();
    Docker.assertOwnedByUser(folder.resolve("out"));
  }

  @Test
  void ctrlCKeepsTheResultsSoFar() throws IOException {
    Process run = startLongRun();

    Labs.shell("kill -INT $1", "" + run.pid()).orThrow();

    assertThat(run.onExit().join().exitValue()).isEqualTo(130);
    assertThat(Labs.stored(folder).status()).isEqualTo(RunResult.Status.INTERRUPTED);
    assertThat(Docker.containersOf("long-" + run.pid())).isEmpty();
    Docker.assertOwnedByUser(folder.resolve("out"));
  }

  @Test
  void downEndsARunThatOtherUsersCannotSee() throws IOException {
    Process run = startLongRun();
    String lab = "long-" + run.pid();
    assertThat(Labs.HAULBED.command("list").orThrow()).doesNotContain(lab);

    user.command("link", lab, "s1", "s2", "break").orThrow();
    user.command("down", lab).orThrow();

    assertThat(Docker.containersOf(lab)).isEmpty();
    assertThat(run.onExit().join().exitValue()).isEqualTo(130);
    assertThat(Labs.entries(Labs.stored(folder), "break")).hasSize(1);
  }

  @Test
  void aKilledOrchestratorLeavesNoContainerAndNoFileOfRoot() throws IOException {
    Process run = startLongRun();
    String lab = "long-" + run.pid();
    String settings =
        "{{.HostConfig.Privileged}} {{.HostConfig.NetworkMode}} {{.HostConfig.CapDrop}}";
    assertThat(Docker.docker("inspect", "--format", settings, Docker.containersOf(lab).get(0)))
        .isEqualTo("false none [ALL]");

    run.destroyForcibly();

    await().atMost(Duration.ofMinutes(1)).until(() -> Docker.containersOf(lab).isEmpty());
    assertThat(folder.resolve("out/runs/0001/logs")).isNotEmptyDirectory();
    Docker.assertOwnedByUser(folder.resolve("out"));
  }

  @Test
  void aChangedDefinitionIsBuiltOnABaseUnderANewName(@TempDir Path other) throws IOException {
    Haulbed changed = new Haulbed(List.of(Docker.install(other).toString()));
    Files.writeString(other.resolve("containers/packages"), "bash\n", StandardOpenOption.APPEND);

    String name = changed.command("image", "build", "--base", LabImage.name()).orThrow().strip();

    try {
      assertThat(name).startsWith("haulbed-lab:").isNotEqualTo(LabImage.name());
      assertThat(changed.command("doctor").stdout()).contains(name);
    } finally {
      Docker.docker("rmi", name);
    }
  }
}
