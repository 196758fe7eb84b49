package io.haulbed.orchestrator.cli;

import static io.haulbed.orchestrator.cli.Terminal.refusal;
import static io.haulbed.orchestrator.cli.Terminal.run;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.results.NormalSettings;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Finishing a campaign in several commands. */
class ResumeAndMergeTest extends StudyFixture {
  @Test
  void shardsMergeIntoWhatOneCommandGives() throws IOException {
    run("run", scenario, "--out", out).orThrow();
    Path a = shard("1/2", "a");
    Path b = shard("2/2", "b");
    String before = Files.readString(a.resolve("results.json"));
    Path whole = folder.resolve("whole");

    run("merge", b, a, a, "--out", whole).orThrow();

    assertThat(ResultsFolder.read(a).passed()).isTrue();
    assertThat(a.resolve("results.json")).hasContent(before);
    assertThat(ResultsFolder.read(whole))
        .usingRecursiveComparison()
        .ignoringFields("runs.started")
        .isEqualTo(ResultsFolder.read(out));
    assertThat(whole.resolve("runs/0006/plan.json"))
        .hasSameTextualContentAs(out.resolve("runs/0006/plan.json"));
  }

  @Test
  void aPartialMergeSaysWhatIsMissingAndCanBeResumed() {
    Output merged = run("merge", shard("1/3", "a"), shard("3/3", "c"), "--out", out);

    assertThat(merged.status()).isEqualTo(1);
    assertThat(merged.stdout()).contains("2 missing (3-4)");
    assertThat(ResultsFolder.read(out).passed()).isFalse();
    assertThat(run("run", scenario, "--out", out, "--resume", "--dry-run").orThrow())
        .contains("2 runs");
    assertThat(run("run", out, "--resume").stderr()).contains("making 2 of 6 runs");
    assertThat(ResultsFolder.read(out).passed()).isTrue();
  }

  @Test
  void mergeRefusesOtherCampaignsAndConflicts() throws IOException {
    Path a = shard("1/2", "a");
    Path again = shard("1/2", "again");
    edit(again, results -> ((ObjectNode) results.at("/runs/0/figures/hops")).put("value", 99));
    Path other = folder.resolve("other");
    run("run", scenario, "--out", other, "--shard", "2/2", "--seed", 9).orThrow();

    assertThat(refusal("merge", a, other, "--out", out)).contains("different campaigns", "seed=9");
    assertThat(refusal("merge", a, again, "--out", out)).contains("run 1 is in both");
    assertThat(refusal("merge", a, "--out", a.resolve("runs/x"))).contains("must be outside");
    assertThat(out).doesNotExist();
  }

  @Test
  void resumeRetriesAFailedRunAndKeepsItsFolder() throws IOException {
    run("run", scenario, "--out", out).orThrow();
    edit(
        out,
        results ->
            ((ObjectNode) results.at("/runs/1")).put("status", "failed").put("passed", false));
    Path log = files.write("out/runs/0002/why.log", "the cause");
    List<RunResult> before = ResultsFolder.read(out).runs();

    run("run", scenario, "--out", out, "--resume").orThrow();

    List<RunResult> after = ResultsFolder.read(out).runs();
    assertThat(after.get(1).folder()).isEqualTo("runs/0002-retry-1");
    assertThat(after).hasSize(6).contains(before.get(0), before.get(5)).allMatch(RunResult::passed);
    assertThat(log).hasContent("the cause");
  }

  @Test
  void resumeRemovesWhatAKilledCommandHadHalfWritten() {
    run("run", scenario, "--out", out).orThrow();
    Path report = files.write("out/.report.html.4711.partial", "<html");
    Path result = files.write("out/runs/0002/.result.json.partial", "{");
    Path usersOwn = files.write("out/.notes.partial", "mine");

    run("run", scenario, "--out", out, "--resume").orThrow();

    assertThat(report).doesNotExist();
    assertThat(result).doesNotExist();
    assertThat(usersOwn).exists();
  }

  @Test
  void resumeFindsRunsThatResultsJsonNeverListed() throws IOException {
    run("run", scenario, "--out", out).orThrow();
    Files.delete(out.resolve("results.json"));
    Files.delete(out.resolve("runs/0006/result.json"));

    assertThat(run("run", scenario, "--out", out, "--resume").stderr()).contains("making 1 of 6");
    assertThat(ResultsFolder.read(out).runs()).hasSize(6);
  }

  @Test
  void resumeStartsInAFolderThatWasLeftHalfMade() {
    files.write("out/provenance/scenario/lab.yaml", "topol");

    run("run", scenario, "--out", out, "--resume").orThrow();

    assertThat(out.resolve("provenance/scenario/lab.yaml")).hasContent(STUDY);
  }

  @Test
  void resumeRefusesEveryKindOfChange() {
    shard("1/2", "out");

    assertThat(refusal("run", scenario, "--out", out, "--resume", "--repeat", 4))
        .contains("repeat=4");
    assertThat(refusal("run", scenario, "--out", out, "--resume", "--quick")).contains("--quick");
    files.write("in/line.yaml", "delay: 3ms");
    assertThat(refusal("run", scenario, "--out", out, "--resume"))
        .contains("'line.yaml' has changed");
    files.write("in/lab.yaml", STUDY + "seed: 2");
    assertThat(refusal("run", scenario, "--out", out, "--resume"))
        .contains("the scenario has changed");
    assertThat(ResultsFolder.read(out).runs()).hasSize(3);
  }

  @Test
  void resumeTakesOverridesThatMeanTheSame() {
    run("run", scenario, "--out", out, "--set", "seed=3", "--set", "name=x", "--repeat", 2)
        .orThrow();

    assertThat(
            List.of(
                run("run", out, "--repeat", 2, "--resume"),
                run(
                    "run",
                    scenario,
                    "--out",
                    out,
                    "--resume",
                    "--set",
                    "name=x",
                    "--set",
                    "seed=3",
                    "--repeat",
                    2)))
        .allSatisfy(output -> assertThat(output.stderr()).contains("making 0 of 4"));
  }

  @ParameterizedTest
  @CsvSource({"a={}, a.b=1", "a=1, a=2", "sweep.a=[1], sweep.b=[2]"})
  void overridesThatDependOnTheirOrderKeepIt(String first, String second) {
    assertThat(NormalSettings.of(List.of(first, second)))
        .isNotEqualTo(NormalSettings.of(List.of(second, first)));
  }

  @Test
  void aTruncatedResultsFileCanBeRebuilt() throws IOException {
    Results before = ResultsFolder.read(shard("1/1", "out"));
    Path file = files.write("out/results.json", "{\"format\": 1, \"runs\": [");
    assertThat(refusal("run", out, "--resume")).contains("remove it", "rebuilds it");

    Files.delete(file);

    assertThat(run("run", out, "--resume").stderr()).contains("making 0 of 6");
    assertThat(ResultsFolder.read(out)).isEqualTo(before);
  }
}
