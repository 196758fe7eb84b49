package io.haulbed.controller.mode.xhaul;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.slices.Provisioning;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.rehearsal.ImaginarySwitch;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.slices.AgentChannel;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.projectfloodlight.openflow.types.MacAddress;
import org.slf4j.helpers.NOPLogger;

class SliceApiTest {
  private static final String SLICES =
      """
      {"nodes": [{"name": "s1", "dpid": 1, "edge": true}, {"name": "s2", "dpid": 2, "edge": true}, {"name": "s3", "dpid": 3}],
       "entities": [{"name": "h1", "mac": "02:00:00:00:00:01", "node": "s1", "port": 1}]}
      """;

  @TempDir Path folder;
  private final VirtualTime time = new VirtualTime();

  private Controller controller;
  private LocalAgents agents;

  private Api start(String slices) throws IOException {
    XhaulFlags flags = new XhaulFlags();
    flags.slices = Files.writeString(folder.resolve("slices.json"), slices);
    List<Mode> modes = new ArrayList<>();
    controller =
        new Controller(
            time,
            new Journal(Writer.nullWriter(), time::nanos, NOPLogger.NOP_LOGGER),
            new DiscoveryTiming(Duration.ofSeconds(1), Duration.ofSeconds(3)),
            Pipeline.PROACTIVE,
            flags
                .factory()
                .andThen(
                    mode -> {
                      modes.add(mode);
                      return mode;
                    }));
    agents = ((XhaulMode) modes.get(0)).rollout.agents;
    return modes.get(0).api().orElseThrow();
  }

  private static Api.Request put(String fields) {
    return new Api.Request("PUT", List.of("entities", "h2"), "{" + fields.replace('\'', '"') + "}");
  }

  @Test
  void aChangeIsKeptForARestartAndAnsweredOnlyWithItsRules() throws IOException {
    CompletableFuture<Api.Reply> reply =
        start(SLICES)
            .answer(
                put(
                    "'segment': 7, 'mac': '02:00:00:00:00:01', 'node': 's1', 'port': 2, 'next_node': 's2', 'next_port': 5"));
    assertThat(reply).isNotDone();
    assertThat(new ProvisioningFile(folder.resolve("slices.json")).read().entities())
        .hasSize(2)
        .contains(
            new Provisioning.Entity(
                "h2",
                7,
                MacAddress.of("02:00:00:00:00:01"),
                List.of(new Provisioning.Place("s1", 2), new Provisioning.Place("s2", 5))));
  }

  @Test
  void aChangeWaitsForItsOwnNodeAndNoOtherThatIsAway() throws IOException {
    Api api = start(SLICES);
    Api.Request request = put("'mac': '02:00:00:00:00:02', 'node': 's2', 'port': 1");
    time.pass(Duration.ofSeconds(11));
    CompletableFuture<Api.Reply> early = api.answer(request);
    time.pass(Duration.ofSeconds(11));
    assertThatThrownBy(() -> early.getNow(null)).hasMessageContaining("ask again");

    CompletableFuture<Api.Reply> reply = api.answer(request);
    controller.start().connected(new ImaginarySwitch(2), List.of());
    time.pass(Duration.ofSeconds(1));
    EmbeddedChannel socket = new EmbeddedChannel();
    AgentChannel.attach(socket, agents);
    AgentChannel agent = socket.pipeline().get(AgentChannel.class);
    agents.reported(agent, 2, 0);
    assertThat(reply).isNotDone();
    agents.reported(agent, 2, 1);
    assertThat(reply).isCompletedWithValueMatching(answer -> answer.status() == 200);
    socket.finishAndReleaseAll();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      'mac': '02:00:00:00:00:01', 'node': 's2', 'port': 1                  | the same segment and address as h1
      'mac': '02:00:00:00:00:02', 'node': 's1', 'port': 1                  | the same port as h1
      'mac': '02:00:00:00:00:02', 'node': 's3', 'port': 1                  | s3, which is not an edge node
      'mac': '03:00:00:00:00:02', 'node': 's2', 'port': 1                  | mac: must be a unicast address
      'mac': '02:00:00:00:00:02', 'node': 's2', 'port': 1, 'segment': 4095 | segment: must be a whole number from 1 to 4094
      'mac': '02:00:00:00:00:02', 'node': 's2', 'port': 1, 'next_port': 2  | next_node: is missing
      'mac': '02:00:00:00:00:02', 'node': 's1', 'port': 8                  | port: 8 of s1 leads to another switch
      'mac': '02:00:00:00:00:02', 'node': 's1', 'port': 2, 'next_node': 's2', 'next_port': 9 | next_port: 9 of s2 leads to another switch
      """)
  void aWrongEntityIsRefusedAndChangesNothing(String fields, String message) throws IOException {
    Api api = start(SLICES);
    controller.linkUp(new Link(new SwitchPort(1, 8), new SwitchPort(2, 9)));
    assertThatThrownBy(() -> api.answer(put(fields)))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining(message);
    assertThat(folder.resolve("slices.json")).hasContent(SLICES);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      "dpid": 3   | "dpid": 2                          | node s3 has the name or the dpid of another
      "dpid": 3   | "dpid": 3, "area": "x"             | area: is not a field
      "entities": | "slices": [[1], [1]], "entities":  | segment 1 is in two slices
      "entities": | "slices": [1], "entities":         | slices: must be a list
      "entities": | "primary_paths": [["s1", "s3"]], "entities": | [s1, s3] must stay in one area, and end at edge
      "dpid": 3}] | "dpid": 3, "areas": ["x"]}], "primary_paths": [["s1", "s3", "s2"]] | [s1, s3, s2] must stay in one area
      """)
  void aWrongFileIsRefusedByName(String old, String mistake, String message) {
    assertThatThrownBy(() -> start(SLICES.replace(old, mistake)))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("slices.json", message);
  }
}
