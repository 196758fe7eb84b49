package io.haulbed.agent.telemetry.radio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import io.haulbed.agent.telemetry.radio.RadioCounters.Station;
import io.haulbed.agent.telemetry.radio.RadioCounters.Survey;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class IwRadiosTest {
  private static final Map<String, String> OUTPUTS =
      Map.of(
          "iw dev w0 info",
          """
          Interface w0
          \tssid channel 3 (guests)
          \ttype mesh point
          \tchannel 48 (5240 MHz), width: 20 MHz, center1: 5240 MHz
          """,
          "iw dev w0 survey dump",
          """
          Survey data from w0
          \tfrequency:\t\t\t5220 MHz
          \tchannel active time:\t\t90 ms
          \tchannel busy time:\t\t9 ms
          Survey data from w0
          \tfrequency:\t\t\t5240 MHz [in use]
          \tnoise:\t\t\t\t-95 dBm
          \tchannel active time:\t\t12000 ms
          \tchannel busy time:\t\t1700 ms
          \textension channel busy time:\t3 ms
          """,
          "iw dev w0 station dump",
          """
          Station 02:00:00:00:00:0a (on w0)
          \tsignal:  \t-61 [-63, -66] dBm
          \tsignal avg:\t-70 [-72, -75] dBm
          \ttx bitrate:\t72.2 MBit/s MCS 7 short GI
          \trx bitrate:\t6.5 MBit/s MCS 0
          Station 02:00:00:00:00:0b (on w0)
          \tsignal:  \t-80 dBm
          \ttx bitrate:\t(unknown)
          Station 02:00:00:00:00:0c (on w0)
          \tsignal:  \t-50 dBm
          \ttx bitrate:\t54.0 MBit/s
          \trx bitrate:\t54.0 MBit/s
          """,
          "iw dev off info",
          "Interface off\n\ttype managed\n",
          "iw dev w1 info",
          "Interface w1\n\tchannel 11 (2462 MHz), width: 20 MHz (no HT), center1: 2462 MHz\n",
          "iw dev w1 station dump",
          "");

  @Test
  void readsTheChannelInUseAndTheStationsThatHaveAPortAndRates() throws Exception {
    IwRadios radios =
        IwRadios.of(
            List.of("w0", "off", "w1"), List.of("02:00:00:00:00:0A=2", "02:00:00:00:00:0b=3"));

    assertThat(
            radios.read(
                command ->
                    Optional.ofNullable(OUTPUTS.get(String.join(" ", command)))
                        .orElseThrow(() -> new IOException("not supported"))))
        .containsExactly(
            new RadioCounters(
                48,
                Optional.of(new Survey(12_000_000, 1_700_000)),
                List.of(new Station(2, -61, 72.2e6, 6.5e6))),
            new RadioCounters(11, Optional.empty(), List.of()));
  }

  @Test
  @Timeout(60)
  void aCommandGivesItsOutputUnlessItFailsOrHangs() throws Exception {
    assertThat(IwRadios.run("echo", "a b")).isEqualTo("a b\n");
    assertThatIOException()
        .isThrownBy(() -> IwRadios.run("false"))
        .withMessageContaining("status 1");
    assertThatIOException().isThrownBy(() -> IwRadios.run("sleep", "600"));
  }
}
