package io.haulbed.controller.mode.softmow;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.fuzz.Fuzzer;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.simulation.Simulation;
import io.haulbed.controller.wan.Directory;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.helpers.NOPLogger;

class BearerApiFuzzTest {
  private static final String LAYOUT =
      """
      {"regions": [{"name": "root", "parent": null, "switches": [], "standby": false},
                   {"name": "west", "parent": "root", "switches": [1, 2], "standby": true}],
       "ports": [{"dpid": 1, "number": 1, "micros": 5, "bandwidth": 1000}],
       "sites": [{"name": "a", "dpid": 1, "port": 1, "ip": "10.0.0.1", "mac": "02:00:00:00:00:01", "type": null, "routes": []},
                 {"name": "b", "dpid": 2, "port": 1, "ip": "10.0.0.2", "mac": "02:00:00:00:00:02", "type": null,
                  "routes": [{"prefix": "203.0.113.0/24", "hops": 1, "micros": 9}]}],
       "shortest": "HOPS", "threshold": 0.1, "idleSeconds": 9, "optimizeMillis": 0, "loadBounds": 0.3}
      """;

  @TempDir Path folder;

  @Test
  void aDamagedLayoutIsReadOrRefusedByName() {
    Path file = folder.resolve("layout.json");
    new Fuzzer("softmow layout", 300)
        .json(
            List.of(LAYOUT),
            input -> {
              try {
                assertThat(LayoutFile.read(Files.write(file, input)).layout())
                    .hasNoNullFieldsOrProperties();
                return true;
              } catch (IllegalArgumentException e) {
                assertThat(e).hasMessageContaining("layout.json");
                return false;
              }
            });
  }

  @Test
  void aDamagedRequestIsRefusedOrPassedOn() throws Exception {
    Directory directory = LayoutFile.read(Files.writeString(folder.resolve("layout.json"), LAYOUT));
    Journal journal = new Journal(Writer.nullWriter(), () -> 0, NOPLogger.NOP_LOGGER);
    Api api =
        new BearerApi(
            directory, new Management(directory, new Simulation(0, 1).time, journal), journal);
    new Fuzzer("bearer requests", 500)
        .json(
            List.of(
                "{'source': '10.0.0.1', 'destination': '10.0.0.2', 'station': 'a', 'peer': 'b', 'max_hops': 3,"
                    + " 'max_latency_us': 9, 'rate_bps': 5, 'chain': ['nat'], 'idle_s': 1, 'global': true}"),
            input -> {
              Api.Request request =
                  new Api.Request("POST", List.of("bearers"), new String(input, UTF_8));
              Refusal refusal =
                  (Refusal) api.answer(request).handle((reply, e) -> e.getCause()).join();
              // No leaf is there, so that is how far a sound request gets.
              assertThat(refusal.status()).as(request.text()).isIn(400, 503);
              return refusal.status() == 503;
            });
  }
}
