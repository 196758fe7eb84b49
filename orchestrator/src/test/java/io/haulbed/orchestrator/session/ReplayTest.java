package io.haulbed.orchestrator.session;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.Effect;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayTest {
  private static final long SECOND = 1_000_000_000;

  @TempDir Path folder;
  private Origin origin;
  private List<PlannedLink> link;

  @BeforeEach
  void read() throws IOException {
    Path file = Files.writeString(folder.resolve("ring.yaml"), "topology: {ring: 3}");
    origin = ScenarioSource.of(file).origin(List.of());
    link = Planner.plan(origin.scenario()).links().subList(3, 4);
  }

  @Test
  void whatChangedNothingIsLeftOut() {
    List<History.Deed> deeds =
        List.of(
            new History.OnLinks(SECOND, new Action.Restore(link)),
            new History.OnLinks(2 * SECOND, new Action.Break(link, false)),
            new History.OnLinks(3 * SECOND, new Action.Break(link, false)),
            new History.OnLinks(4 * SECOND, new Action.Break(link, true)),
            new History.Event(5 * SECOND, Json.MAPPER.createObjectNode().put("start", "s1")));

    assertThat(Replay.of(origin, deeds, 0, 7 * SECOND))
        .endsWith(
            """
            duration: 7s
            events:
              - {at: 2s, break: [s1, s2]}
              - {at: 4s, restore: [s1, s2]}
              - {at: 4s, break: [s1, s2], silent: true}
            """);
  }

  @Test
  void idleHoursAroundEarlierWorkAreCut() {
    List<History.Deed> deeds =
        List.of(new History.OnLinks(5000 * SECOND, new Action.Break(link, false)));

    assertThat(Replay.of(origin, deeds, 9000 * SECOND, 9001 * SECOND))
        .contains("duration: 61s", "{at: 1s, break");
  }

  @Test
  void aCommandKeepsItsText() throws IOException {
    String script = "echo \"a: [b]\" '#c' \\n\t$HOME é";
    ObjectNode keys = Json.MAPPER.createObjectNode().put("exec", "h1").put("command", script);
    Path saved =
        Files.writeString(
            folder.resolve("saved.yaml"),
            Replay.of(origin, List.of(new History.Event(0, keys)), 0, 0));

    assertThat(ScenarioSource.of(saved).scenario(List.of()).events().get(0).effect())
        .isEqualTo(new Effect.Exec("h1", List.of("sh", "-c", script)));
  }
}
