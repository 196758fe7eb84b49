package io.haulbed.agent.slices;

import static io.haulbed.openflow.Messages.FACTORY;
import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Crankback;
import java.lang.reflect.Proxy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.projectfloodlight.openflow.protocol.OFFlowMod;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPacketOut;
import org.projectfloodlight.openflow.types.U64;

class ShortcutsTest {
  /** Tunnel 5 in edition 9, with the F-ID 4, at an entry whose groups begin at 30. */
  private static final OFPacketIn TAGGED =
      FACTORY
          .buildPacketIn()
          .setReason(OFPacketInReason.ACTION)
          .setCookie(U64.of(30))
          .setData(
              HexFormat.of()
                  .parseHex(
                      "00".repeat(12)
                          + "88a80005894f"
                          + "0fc60103"
                          + "00100704"
                          + "00000009"
                          + "00".repeat(12)))
          .build();

  private final VirtualTime time = new VirtualTime();
  private final List<OFMessage> sent = new ArrayList<>();
  private final List<String> journal = new ArrayList<>();
  private final Connection connection =
      (Connection)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {Connection.class},
              (proxy, method, arguments) -> {
                sent.add(
                    (OFMessage)
                        (arguments[0] instanceof List<?> batch ? batch.get(0) : arguments[0]));
                return CompletableFuture.completedFuture(null);
              });
  private final Shortcuts shortcuts =
      new Shortcuts(connection, time, (type, fields) -> journal.add(type));

  @Test
  void aBurstOfTaggedPacketsMakesOneRuleThatTheSwitchWouldEndByItself() {
    IntStream.range(0, 10).forEach(i -> shortcuts.cameBack(TAGGED));
    assertThat(sent)
        .containsExactly(
            Crankback.shortcut(new Backbone.Label(5, 9), 30)
                .createBuilder()
                .setHardTimeout(2)
                .build());
  }

  @Test
  void itLastsWhileProbesComeBack() {
    for (int probes = 0; probes < 10; probes++) {
      shortcuts.cameBack(TAGGED);
      time.pass(Duration.ofMillis(500));
    }
    assertThat(sent).filteredOn(OFFlowMod.class::isInstance).hasSize(10);
    assertThat(sent)
        .filteredOn(OFPacketOut.class::isInstance)
        .hasSize(10)
        .map(OFPacketOut.class::cast)
        .allSatisfy(
            probe -> {
              assertThat(probe.getActions()).containsExactly(Crankback.group(30, Crankback.ONWARD));
              assertThat(Backbone.failureOf(probe.getData())).isZero();
            });
    assertThat(journal).containsExactly("shortcut");

    time.pass(Duration.ofSeconds(2));
    sent.clear();
    time.pass(Duration.ofSeconds(5));
    assertThat(sent).isEmpty();
    assertThat(journal).containsExactly("shortcut", "shortcut-ended");
  }
}
