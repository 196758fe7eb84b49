package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** {@code --slurm} against slurmctld and two slurmd, with no accounting. */
@Tag("remote")
class SlurmIT {
  private static final String STUDY = "topology: {ring: 4}\nstudy: {name: paths}\n";

  @TempDir static Path top;
  private static Site site;

  @BeforeAll
  static void start() throws IOException {
    site = new Site("slurm", top);
    site.write("study.yaml", STUDY + "repeat: 6\n");
  }

  @AfterAll
  static void stop() throws IOException {
    site.close();
  }

  @Test
  void aKilledShardKeepsItsRunsAndAFailedExpectationIsNotRetried() throws IOException {
    site.write(
        "lab.yaml",
        """
        topology: {linear: 2}
        traffic: {probe: {type: ping, from: h1, to: h2}}
        expect: [probe.rtt > 10s]
        sweep: {duration: [1s, 6s]}
        """);
    Site.Started run = site.start("run", "lab.yaml", "--slurm", "--shards=1", "--out=lab");
    Site.eventually(() -> Files.exists(site.path("lab/shards/1/runs/0002")));
    site.shell("scancel --full --signal=KILL --user=root").orThrow();

    Output ended = run.end();
    assertThat(ended.status()).as(ended.toString()).isEqualTo(1);
    assertThat(ended.stderr()).containsOnlyOnce("submitted again");
    assertThat(ResultsFolder.read(site.path("lab")).runs())
        .extracting(RunResult::folder)
        .containsExactly("runs/0001", "runs/0002-retry-1");
  }

  @Test
  void aNewSubmitterTakesOverTheJobsOfADeadOne() throws IOException {
    Site.Started first =
        site.start(
            "run", "study.yaml", "--slurm", "--shards=3", "--sbatch=--hold", "--out", Site.ODD);
    first.awaitProgress("3 pending");
    site.signal(first, "KILL");
    first.end();
    assertThat(site.shell("scontrol show job").orThrow()).contains("OverSubscribe=NO");

    Site.Started second = site.start("run", Site.ODD, "--resume", "--slurm");
    second.awaitProgress("3 pending");
    site.shell("scontrol release $(squeue --noheader --format=%F)").orThrow();
    Output ended = second.end();
    assertThat(ended.status()).as(ended.toString()).isZero();
    assertThat(ended.stderr()).doesNotContain("submitted");
    assertThat(site.path(Site.ODD + "/shards/3.log")).isNotEmptyFile();

    site.haulbed("run", "study.yaml", "--out=alone").orThrow();
    assertThat(ResultsFolder.read(site.path(Site.ODD)).variants())
        .isEqualTo(ResultsFolder.read(site.path("alone")).variants());
  }

  @Test
  void theShardsComeBackFromALoginNodeAndGoThereAgain() throws IOException {
    site.haulbed("run", "study.yaml", "--host=server", "--slurm", "--shards=2", "--out=far")
        .orThrow();

    assertThat(ResultsFolder.read(site.path("far")).runs()).hasSize(6);
    assertThat(ResultsFolder.read(site.path("far/shards/2")).runs()).hasSize(3);
    assertThat(site.path("far/shards/2.log")).isNotEmptyFile();
    assertThat(top.resolve("ada/.haulbed/jobs")).isEmptyDirectory();

    // The server has no copy left, so it can know the number only from what it is sent.
    Output other = site.haulbed("run", "far", "--resume", "--host=server", "--slurm", "--shards=3");
    assertThat(other.stderr()).contains("was begun with --shards 2");
    assertThat(other.status()).isEqualTo(2);
    assertThat(ResultsFolder.read(site.path("far/shards/2")).runs()).hasSize(3);
  }

  @Test
  void ctrlCCancelsTheJobs() throws IOException {
    Site.Started run = site.start("run", "study.yaml", "--slurm", "--sbatch=--hold", "--out=held");
    run.awaitProgress("4 pending");
    site.signal(run, "INT");
    assertThat(run.end().status()).isEqualTo(130);
    assertThat(site.shell("squeue --noheader").orThrow()).isEmpty();
  }

  @Test
  void aShardThatAlwaysFailsIsGivenUp() throws IOException {
    Output run =
        site.haulbed(
            "run",
            "study.yaml",
            "--slurm",
            "--shards=1",
            "--retries=1",
            "--out=broken",
            "--sbatch=--export=ALL,JAVA_TOOL_OPTIONS=-XX:Nonsense");
    assertThat(run.stderr())
        .containsOnlyOnce("submitted again")
        .contains("given up after attempt 2");
    assertThat(run.status()).isEqualTo(3);
  }

  @Test
  void aRefusedSubmissionCreatesNothing() throws IOException {
    Output refused = site.haulbed("run", "study.yaml", "--slurm", "--sbatch=-pnone", "--out=no");
    assertThat(refused.status()).isEqualTo(3);
    assertThat(refused.stderr()).contains("partition");

    Output missing =
        site.shell(
            "unshare --mount sh -c 'mount --bind /dev/null \"$(command -v sbatch)\""
                + " && exec \"$0\" run study.yaml --slurm --out=no' \"$0\"");
    assertThat(missing.status()).isEqualTo(3);
    assertThat(missing.stderr()).contains("needs sbatch", "slurm-client");
    assertThat(site.path("no")).doesNotExist();
  }
}
