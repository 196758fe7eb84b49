package io.haulbed.controller;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.switches.Pipeline;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class MainTest {
  private final StringWriter errors = new StringWriter();

  @ParameterizedTest
  @CsvSource({
    "--mode, nonsense, 'the modes are hybrid, mesh-te, sdn'",
    "--paths, 5, --paths needs --mode mesh-te",
    "--pipeline, nonsense, 'it runs on plain, hybrid'",
    "--listen, 127.0.0.1:99999, not an address",
    "--lldp-interval-ms, 0, must be positive",
    "--link-timeout-ms, 1000, longer than the LLDP interval"
  })
  void wrongOptionsExitWith2(String option, String value, String message) {
    assertThat(run(option, value)).isEqualTo(2);
    assertThat(errors.toString()).contains(message);
  }

  @ParameterizedTest
  @CsvSource({
    "--bootstrap, etx, must be wcett or hop-count",
    "--move-if, always, must be improves or relieves",
    "--poll-ms, 0, must be positive",
    "--average-samples, 0, must be positive",
    "--load-threshold, 101, must be from 0 to 100",
    "--min-gain, NaN, must be from 0 to 100",
    "--cpu-margin, 80, must be less than --cpu-threshold",
    "--paths, 0, must be from 1 to 1000",
    "--wcett-beta, 1.5, must be from 0 to 1",
    "--interference-hops, -1, must not be negative"
  })
  void wrongMeshFlagsExitWith2(String option, String value, String message) {
    assertThat(run("--mode", "mesh-te", option, value)).isEqualTo(2);
    assertThat(errors.toString()).contains(option + " " + message);
  }

  @Test
  void aTakenPortExitsWith3AndLeavesTheJournalAsItWas(@TempDir Path folder) throws IOException {
    Path journal = Files.writeString(folder.resolve("journal"), "earlier\n");
    try (ServerSocket taken =
        new ServerSocket(0, 1, InetAddress.getByAddress(new byte[] {127, 0, 0, 1}))) {
      assertThat(
              run("--listen", "127.0.0.1:" + taken.getLocalPort(), "--journal", journal.toString()))
          .isEqualTo(3);
    }

    assertThat(errors.toString()).contains("cannot listen on 127.0.0.1");
    assertThat(journal).hasContent("earlier");
  }

  @Test
  void aJournalThatCannotBeWrittenExitsWith3(@TempDir Path folder) {
    assertThat(run("--journal", folder.toString())).isEqualTo(3);
    assertThat(errors.toString()).contains("cannot write the journal");
  }

  @Test
  void hybridRefusesThePlainPipeline() {
    assertThat(run("--mode", "hybrid", "--pipeline", "plain")).isEqualTo(2);
    assertThat(errors.toString()).contains("it runs on hybrid");
  }

  @ParameterizedTest
  @CsvSource({"sdn, PLAIN", "sdn, HYBRID", "hybrid, HYBRID", "mesh-te, PLAIN"})
  void theRehearsalGetsAsFarAsARepair(String mode, Pipeline pipeline) {
    String journal = new Rehearsal(Simulation.TIMING, pipeline, new Modes().named(mode)).run();

    assertThat(journal).containsSubsequence("link-up", "host", "path", "link-down", "path");
  }

  private int run(String... arguments) {
    return new CommandLine(new Main()).setErr(new PrintWriter(errors, true)).execute(arguments);
  }
}
