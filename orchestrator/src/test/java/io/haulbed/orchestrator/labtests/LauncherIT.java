package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** How {@code bin/orchestrator} treats the Java that it finds. */
class LauncherIT {
  private static final String LAUNCHER = Installation.orchestrator().get(0);

  @TempDir Path folder;

  /** Starts the launcher with a Java that only prints its arguments. */
  private Output withJava(String version) throws IOException {
    Files.writeString(folder.resolve("release"), "JAVA_VERSION=\"" + version + "\"\n");
    Path bin = Files.createDirectory(folder.resolve("bin"));
    Files.writeString(bin.resolve("java"), "#!/bin/sh\necho \"$@\"\n");
    return Labs.shell(
        "chmod +x \"$1/java\" && PATH=$1:$PATH \"$2\" --version", bin.toString(), LAUNCHER);
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.8.0_402", "9", "11.0.22", "16.0.2"})
  void anOldJavaIsNotStarted(String version) throws IOException {
    Output output = withJava(version);

    assertThat(output.stderr()).contains("needs Java 17 or later");
    assertThat(output.stdout()).isEmpty();
    assertThat(output.status()).isEqualTo(3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"17", "21.0.2", "100"})
  void anotherJavaIsStartedWithoutTheArchive(String version) throws IOException {
    assertThat(withJava(version).orThrow()).endsWith("--version\n").doesNotContain(".jsa");
  }

  @Test
  void theBuildsArchiveIsUsed() throws IOException {
    Output output = Labs.shell("_JAVA_OPTIONS=-Xlog:class+load \"$1\" --version", LAUNCHER);

    assertThat(output.orThrow()).contains("cli.Main source: shared objects file");
  }

  @ParameterizedTest
  @ValueSource(strings = {"controller", "node-agent"})
  void theOtherProgramsHaveArchivesToo(String module) throws IOException {
    Output output =
        Labs.shell(
            "_JAVA_OPTIONS=-Xlog:class+load \"$@\" --help",
            Installation.program(module).toArray(String[]::new));

    assertThat(output.orThrow())
        .containsPattern("io.haulbed.\\w+.Main source: shared objects file");
  }

  @Test
  void anArchiveThatJavaRejectsIsNotHeardOf() throws IOException {
    Path launcher = Docker.install(folder);
    Output output =
        Labs.shell(
            """
            from=$1/orchestrator/target/classes.jsa to=$2/orchestrator/target/classes.jsa
            key=$(cat "$from.key")
            cp "$from" "$to" && touch -d tomorrow "$to" && echo "$2 ${key#"$1 "}" >"$to.key" &&
              "$3" --version
            """,
            Installation.home().toRealPath().toString(),
            folder.toRealPath().toString(),
            launcher.toString());

    assertThat(output.orThrow()).matches("Haulbed \\S+\n");
    assertThat(output.stderr()).isEmpty();
  }
}
