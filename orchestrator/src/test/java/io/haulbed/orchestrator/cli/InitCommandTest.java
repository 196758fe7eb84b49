package io.haulbed.orchestrator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
  @TempDir Path folder;

  @Test
  void theStarterIsValidWithoutAWarning() {
    Path file = folder.resolve("my lab.yaml");

    assertThat(Terminal.run("init", file).orThrow()).contains("orchestrator run '" + file + "'");

    Output check = Terminal.run("validate", file);
    assertThat(check.stderr()).doesNotContain("warning");
    assertThat(check.status()).isZero();
  }

  @Test
  void theExperimentInItsCommentsWorks() throws IOException {
    Path file = folder.resolve("lab.yaml");
    Terminal.run("init", file).orThrow();
    Files.writeString(file, Files.readString(file).replaceAll("# (sweep|repeat):", "$1:"));

    assertThat(Terminal.run("run", file, "--dry-run").orThrow()).contains("6 runs");
  }

  @Test
  void nothingIsReplacedOrWrittenThroughALink() throws IOException {
    Path file = Files.writeString(folder.resolve("lab.yaml"), "mine");
    Path link = Files.createSymbolicLink(folder.resolve("link.yaml"), folder.resolve("absent"));

    for (Path taken : new Path[] {file, link, folder}) {
      Output output = Terminal.run("init", taken);
      assertThat(output.stderr()).contains(taken + " exists");
      assertThat(output.status()).isEqualTo(2);
    }
    assertThat(file).hasContent("mine");
    assertThat(folder.resolve("absent")).doesNotExist();
  }

  @Test
  void aMissingFolderIsNamed() {
    Output output = Terminal.run("init", folder.resolve("absent/lab.yaml"));

    assertThat(output.stderr()).contains("absent/lab.yaml: there is no such folder");
    assertThat(output.status()).isEqualTo(2);
  }
}
