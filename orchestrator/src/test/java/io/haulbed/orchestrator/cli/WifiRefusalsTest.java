package io.haulbed.orchestrator.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Refusals come before any look at the machine, so they need no Mininet-WiFi. */
class WifiRefusalsTest {
  private static final String PAIR =
      """
      duration: 5s
      nodes:
        h: host
        a: {kind: switch, position: [0m, 0m], radios: [36, 52]}
        b: {kind: switch, position: [50m, 0m], radios: [36]}
        c: switch
      """;

  @TempDir Path folder;

  private String refusal(String yaml) throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), PAIR + yaml);
    Path out = folder.resolve("out");
    String message = Terminal.refusal("run", file, "--backend", "mininet-wifi", "--out", out);
    assertThat(out).doesNotExist();
    return message;
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          links: [{endpoints: [a, b], phy-rate: 65Mbit}]                           | cannot set phy-rate
          links: [{endpoints: [a, c], channel: 36, reverse: {signal: -50dBm}}]     | cannot set phy-rate or signal
          events: [{at: 1s, impair: [a, b], phy-rate: 6Mbit}]                      | cannot set phy-rate
          events: [{at: 1s, interferer-on: oven, channel: 36, load: 10%}]          | has no interferer-on
          events: [{at: 1s, move: a, waypoints: [[900m, 0m]], speed: 300m/s}]      | has no move
          links: [{endpoints: [a, c], channel: 52}]                                | has no channel 52
          links: [{endpoints: [h, c], channel: 1}]                                 | has no radio links on hosts, such as h--c
          links: [{endpoints: [a, c], channel: 36}, {endpoints: [c, a], channel: 36, name: x}] | has no second link
          radio: {interference-hops: 1}                                            | has no radio.interference-hops
          radio: {streams: 2}                                                      | has no radio.streams
          measure: {busy: {occupancy: a, channel: 36}}                             | cannot measure occupancy, which 'busy'
          """)
  void whatOnlyTheRadioModelHasIsRefusedByName(String yaml, String reason) throws IOException {
    assertThat(refusal(yaml))
        .containsOnlyOnce("backend")
        .contains("backend mininet-wifi " + reason);
  }

  @Test
  void everyVariantOfASweepIsChecked() throws IOException {
    assertThat(
            refusal(
                """
                  d: switch
                links: [{endpoints: [c, d], channel: 1}]
                sweep: {links.0.channel: [1, 13, 6, 100]}
                """))
        .contains("no channel 13", "no channel 100")
        .doesNotContain("no channel 6");
  }

  @Test
  void aContainerIsRefused() throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), PAIR);

    assertThat(Terminal.refusal("run", file, "--backend", "mininet-wifi", "--container"))
        .contains("--container cannot reach");
  }

  @Test
  void upRefusesToo() throws IOException {
    Path file = Files.writeString(folder.resolve("s.yaml"), PAIR + "radio: {streams: 2}");

    assertThat(Terminal.refusal("up", file, "--backend", "mininet-wifi", "--attach"))
        .contains("has no radio.streams");
  }
}
