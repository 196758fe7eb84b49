package io.haulbed.controller;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.base.Throwables;
import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.fuzz.Fuzzer;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.simulation.Simulation;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;
import picocli.CommandLine;

/** What an operator gives modes {@code xhaul} and {@code sodalite}: a file, and requests. */
class OperatorFuzzTest {
  private static final String SLICES =
      """
      {"nodes": [{"name": "s1", "dpid": 1, "edge": true, "areas": ["a"]},
                 {"name": "s2", "dpid": 2, "edge": true, "areas": ["a", "b"]}],
       "slices": [[1, 2], [3]], "primary_paths": [["s1", "s2"]],
       "entities": [{"name": "h1", "segment": 2, "mac": "02:00:00:00:00:01", "node": "s1", "port": 1}]}
      """;

  private final Simulation clock = new Simulation(0, 1);
  @TempDir Path folder;

  @Test
  void provisioningFiles() throws IOException {
    Path file = folder.resolve("slices.json");
    Modes modes = modes("--slices", file.toString());
    new Fuzzer("xhaul provisioning", 300)
        .json(
            List.of(SLICES),
            input -> {
              Files.write(file, input);
              try {
                api(modes, "xhaul");
                return true;
              } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("slices.json");
                return false;
              }
            });
  }

  @Test
  void sliceRequests() throws IOException {
    Path file = Files.writeString(folder.resolve("slices.json"), SLICES);
    Api api = api(modes("--slices", file.toString()), "xhaul");
    new Fuzzer("slice requests", 300)
        .json(
            List.of(
                "{'segment': 7, 'mac': '02:00:00:00:00:02', 'node': 's1', 'port': 2, 'next_node': 's2', 'next_port': 5}"),
            input -> takes(api, List.of("entities", "h2"), input));
  }

  @Test
  void sessionRequests() {
    Api api = api(modes(), "sodalite");
    new Fuzzer("session requests", 300)
        .json(
            List.of(
                "{'cell': '10.0.0.1', 'core': '10.0.0.2', 'uplink_teid': 1, 'downlink_teid': '0x2'}"),
            input -> takes(api, List.of("sessions", "1"), input));
  }

  /** With no switches a sound request fails too, but not as a bad one. */
  private boolean takes(Api api, List<String> path, byte[] body) {
    try {
      var reply = api.answer(new Api.Request("PUT", path, new String(body, UTF_8)));
      for (int seconds = 0; seconds < 60 && !reply.isDone(); seconds++) {
        clock.pass(1000);
      }
      return reply.getNow(null).status() < 400;
    } catch (RuntimeException e) {
      if (Throwables.getRootCause(e) instanceof Refusal refusal && refusal.status() != 500) {
        return refusal.status() != 400;
      }
      throw e;
    }
  }

  private static Modes modes(String... flags) {
    Modes modes = new Modes();
    new CommandLine(modes).parseArgs(flags);
    return modes;
  }

  private Api api(Modes modes, String mode) {
    List<Mode> made = new ArrayList<>();
    var unused =
        new Controller(
            clock.time,
            new Journal(Writer.nullWriter(), clock.time::nanos, NOPLogger.NOP_LOGGER),
            Simulation.TIMING,
            modes.pipeline(mode, null),
            modes
                .named(mode)
                .andThen(
                    each -> {
                      made.add(each);
                      return each;
                    }));
    return made.get(0).api().orElseThrow();
  }
}
