package io.haulbed.agent.telemetry.radio;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.haulbed.agent.telemetry.radio.RadioCounters.Station;
import io.haulbed.agent.telemetry.radio.RadioCounters.Survey;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(60)
class SocketRadiosTest {
  @TempDir Path folder;

  @Test
  void readsRadiosWithAndWithoutASurveyAndSkipsWhatItDoesNotKnow() throws Exception {
    assertThat(
            read(
                """
                {"note":{"a":[1]},"radios":[{"channel":48,"active_us":12000000000,"busy_us":1700000,
                  "stations":[{"port":2,"signal_dbm":-61,"tx_phy_bps":65000000,"rx_phy_bps":6.5e6}]},
                  {"channel":11,"busy_us":null,"stations":[]}]}
                """))
        .containsExactly(
            new RadioCounters(
                48,
                Optional.of(new Survey(12_000_000_000L, 1_700_000)),
                List.of(new Station(2, -61, 65e6, 6.5e6))),
            new RadioCounters(11, Optional.empty(), List.of()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "[]",
        "{\"radios\":[",
        "{\"radios\":[7]}",
        "{\"radios\":[{\"channel\":\"48\",\"stations\":[]}]}",
        "{\"radios\":[{\"channel\":1,\"active_us\":1,\"busy_us\":-1,\"stations\":[]}]}"
      })
  void aMalformedDocumentIsAnError(String document) {
    assertThatThrownBy(() -> read(document)).hasCauseInstanceOf(IOException.class);
  }

  private List<RadioCounters> read(String document) throws Exception {
    Path socket = folder.resolve("radio");
    try (ServerSocketChannel server =
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
            .bind(UnixDomainSocketAddress.of(socket))) {
      FutureTask<List<RadioCounters>> reading = new FutureTask<>(new SocketRadios(socket)::read);
      new Thread(reading).start();
      try (SocketChannel client = server.accept()) {
        client.write(UTF_8.encode(document));
      }
      return reading.get();
    }
  }
}
