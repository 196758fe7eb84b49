package io.haulbed.orchestrator.convert;

import static io.haulbed.orchestrator.convert.Conversions.export;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ExportTest {
  @TempDir Path folder;

  @Test
  void aLinkStaysDownOrSilentWhileAnyCauseLasts() {
    String script =
        export(
                folder,
                """
                nodes: {s1: switch, s2: switch}
                links: [{name: x, endpoints: [s1, s2], delay: 1ms}]
                events:
                  - {at: 1s, break: x}
                  - {at: 2s, stop: s1}
                  - {at: 3s, restore: x}
                  - {at: 4s, start: s1}
                  - {at: 5s, break: x, silent: true}
                  - {at: 6s, impair: [s2, s1], forward: {loss: 2%}}
                  - {at: 7.5s, restore: x}
                """)
            .text();
    assertThat(script)
        .contains(
            """
            EVENTS: List[Event] = [
                (1, "link_down", "x"),
                (4, "link_up", "x"),
                (5, "reshape", "x", SILENCE),
                (7.5, "reshape", "x", Shape(delay_ms=1), Shape(delay_ms=1, loss=2)),
            ]
            """);
  }

  @Test
  void listsWhatMininetCannotDo() {
    Conversion script =
        export(
            folder,
            """
            topology: {ring: 3}
            nodes: {eth0: switch, h3: {image: nginx}}
            links:
              - {name: s1--s2, channel: 36}
              - {name: s2--s3, control-loss: 1%}
            traffic: {bulk: {type: tcp, from: h1, to: h2, for: 1.5s}}
            events:
              - {at: 1s, stop: controller}
              - {at: 1s, exec: s1, command: [ip, link]}
              - {at: 1s, cpu-load: s2}
              - {at: 1s, interferer-on: oven, channel: 36, load: 10%}
            capture: [[s1, s2]]
            measure: {early: {throughput: [s1, s2]}}
            expect: [bulk.throughput > 1Mbit]
            sweep: {seed: [1, 2]}
            repeat: 2
            """);
    assertThat(String.join("\n", script.omissions()))
        .contains(
            "control mode sdn",
            "spanning tree",
            "eth0 is now switch",
            "images, with their commands: h3",
            "airtime",
            "control-loss: s2--s3",
            "whole ones: bulk",
            "stop of the controller at 1s",
            "exec in s1",
            "cpu-load in s2",
            "interferer-on",
            "s1--s2.pcap",
            "measures: early",
            "bulk.throughput > 1Mbit",
            "--set: seed",
            "keys: repeat");
    assertThat(script.text()).contains("# - measures: early\n", "HAS_LOOPS = True");
  }
}
