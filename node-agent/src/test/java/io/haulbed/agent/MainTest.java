package io.haulbed.agent;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.agent.hybrid.decision.ReturnOn;
import io.haulbed.agent.hybrid.decision.SwitchingAlgorithm;
import io.haulbed.agent.hybrid.detector.Probing;
import io.haulbed.agent.hybrid.rules.Wiring;
import io.haulbed.agent.simulation.HybridNetwork;
import io.haulbed.agent.telemetry.radio.IwRadios;
import io.haulbed.agent.telemetry.radio.SocketRadios;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import picocli.CommandLine;

class MainTest {
  @TempDir Path folder;
  private final StringWriter errors = new StringWriter();

  @Test
  void readsSeveralNodesFromAFileWithThePapersDefaults() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("flags"),
            """
            --controller 127.0.0.1
            --node s1 --switch a --netns n1 --trunk-ports 2,3 --host-ports 1
            --node s2 --switch b
            --node s3 --host-ports 4 --switch c
            """);
    Main main = new Main();
    new CommandLine(main).parseArgs("@" + file);
    HybridRole.Checked settings = (HybridRole.Checked) main.settings();

    assertThat(settings.controller().getPort()).isEqualTo(6653);
    assertThat(settings.algorithm())
        .isEqualTo(new SwitchingAlgorithm(0.15, 0.5, ReturnOn.NON_POSITIVE_SLOPE));
    assertThat(settings.probing())
        .isEqualTo(
            new Probing(
                Duration.ofSeconds(10), 300, Duration.ofSeconds(1), Duration.ofSeconds(30)));
    assertThat(settings.nodes())
        .containsExactly(
            new HybridRole.Node(
                "s1", Path.of("a"), Path.of("n1"), wiring(List.of(2, 3), List.of(1))),
            new HybridRole.Node("s2", Path.of("b"), null, wiring(List.of(), List.of())),
            new HybridRole.Node("s3", Path.of("c"), null, wiring(List.of(), List.of(4))));
  }

  @Test
  void eachTelemetryNodeKeepsItsOwnRepeatedFlags() {
    Main main = new Main();
    String flags =
        "--controller 127.0.0.1 --role telemetry"
            + " --node s1 --switch a --iw w0 --station 02:00:00:00:00:0A=1 --iw w1"
            + " --station 02:00:00:00:00:0b=2 --netns n1"
            + " --node s2 --switch b --iw w2 --node s3 --switch c --radio-socket r";
    new CommandLine(main).parseArgs(flags.split(" ", -1));
    TelemetryRole.Checked settings = (TelemetryRole.Checked) main.settings();

    assertThat(settings.controller().getPort()).isEqualTo(6654);
    assertThat(settings.period()).isEqualTo(Duration.ofSeconds(2));
    assertThat(settings.buffer()).isEqualTo(8);
    assertThat(settings.nodes())
        .extracting(TelemetryRole.Node::radios)
        .containsExactly(
            new IwRadios(
                List.of("w0", "w1"), Map.of("02:00:00:00:00:0a", 1, "02:00:00:00:00:0b", 2)),
            new IwRadios(List.of("w2"), Map.of()),
            new SocketRadios(Path.of("r")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--trunk-ports 10001 | between 1 and 9999",
        "--trunk-ports 1,x | not a port number",
        "--trunk-ports 1,2 --host-ports 2 | node s1: port 2 is named twice",
        "--node s1 --switch other | the name or the switch of another",
        "--node s2 | --switch",
        "--cplr-max 0 | above 0%",
        "--delta NaN | 0 or more",
        "--probes 0 | must be positive",
        "--period-ms 1 | at most 10 probes",
        "--return-on never | negative-slope",
        "--control-prefix 198.18/15 | not a prefix",
        "--role router | not a role; use one of [hybrid, telemetry, reroute",
        "--iw wlan0 | --iw needs --role telemetry",
        "--buffer 4 | --buffer needs --role telemetry",
        "--role telemetry --probes 4 | --probes needs --role hybrid",
        "--host-ports 1 --role telemetry | --host-ports needs --role hybrid",
        "--role telemetry --sample-ms 99 | at least 100",
        "--role telemetry --buffer 0 | between 1 and 256",
        "--iw a --radio-socket b --role telemetry | node s1: --radio-socket and --iw",
        "--station 02:00:00:00:00:01=1 --role telemetry | --station needs --iw",
        "--iw a --station 02:00=1 --role telemetry | not a station such as",
        "--iw a --station 02:00:00:00:00:01=1 --station 02:00:00:00:00:01=2 --role telemetry | twice"
      })
  void wrongFlagsExitWith2(String flags, String message) {
    assertThat(run(flags.split(" ", -1))).isEqualTo(2);
    assertThat(errors.toString()).contains(message);
  }

  @Test
  void aJournalThatCannotBeWrittenExitsWith3() {
    assertThat(run("--journal", folder.toString())).isEqualTo(3);
    assertThat(errors.toString()).contains("cannot write the journal");
  }

  @Test
  void aMissingNamespaceExitsWith3() {
    assertThat(run("--netns", folder.resolve("absent").toString())).isEqualTo(3);
    assertThat(errors.toString()).contains("cannot open a socket in", "absent");
    assertThat(run("--netns", folder.resolve("gone").toString(), "--role", "telemetry"))
        .isEqualTo(3);
    assertThat(errors.toString()).contains("cannot enter", "gone");
  }

  private int run(String... flags) {
    Stream<String> required =
        Stream.of(
            "--controller",
            "127.0.0.1",
            "--node",
            "s1",
            "--switch",
            folder.resolve("s1.mgmt").toString());
    return new CommandLine(new Main())
        .setErr(new PrintWriter(errors, true))
        .execute(Stream.concat(required, Stream.of(flags)).toArray(String[]::new));
  }

  private static Wiring wiring(List<Integer> trunks, List<Integer> hosts) {
    return new Wiring(trunks, hosts, HybridNetwork.CONTROL_PREFIX);
  }
}
