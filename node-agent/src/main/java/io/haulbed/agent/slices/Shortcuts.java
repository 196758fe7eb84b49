package io.haulbed.agent.slices;

import static io.haulbed.openflow.Messages.FACTORY;
import static java.util.Objects.requireNonNull;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.Messages;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.slices.Backbone;
import io.haulbed.openflow.slices.Crankback;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;

/**
 * Sends a tunnel's packets straight onto the backup subpath once one has come back tagged. Probes
 * go on down the primary path, and a shortcut lapses when they stop coming back: the link is whole
 * again.
 */
final class Shortcuts {
  private static final Duration PROBE_EVERY = Duration.ofMillis(500);
  private static final Duration LIFE = Duration.ofSeconds(2);

  /** Packets that were already on their way back bring no news for this long. */
  private static final Duration ECHO = PROBE_EVERY.dividedBy(2);

  private record Shortcut(Backbone.Label label, int firstGroup) {}

  private final Connection connection;
  private final Scheduler scheduler;
  private final BiConsumer<String, JournalWriter.Fields> journal;
  private final Map<Shortcut, Long> renewed = new HashMap<>();

  Shortcuts(
      Connection connection,
      Scheduler scheduler,
      BiConsumer<String, JournalWriter.Fields> journal) {
    this.connection = connection;
    this.scheduler = scheduler;
    this.journal = journal;
  }

  /** Loads the code, which would make the first real shortcut slow. No tunnel has the ID 0. */
  static void rehearse() {
    var unused = Messages.encode(rule(new Shortcut(new Backbone.Label(0, 0), 0)));
  }

  @SuppressWarnings(
      "FutureReturnValueIgnored") // It fails only if the tunnel or the switch is gone.
  void cameBack(OFPacketIn packet) {
    long start = scheduler.nanos();
    Shortcut shortcut =
        new Shortcut(Backbone.Label.of(packet.getData()), (int) packet.getCookie().getValue());
    Long last = renewed.get(shortcut);
    if (last != null && !scheduler.hasPassed(ECHO, last)) {
      return;
    }
    renewed.put(shortcut, start);
    CompletableFuture<Void> done = connection.apply(List.of(rule(shortcut)));
    if (last == null) {
      scheduler.after(PROBE_EVERY, () -> probe(shortcut, Backbone.probeLike(packet.getData())));
      done.thenRun(
          () ->
              journal.accept(
                  "shortcut",
                  json -> {
                    json.writeNumberField("tunnel", shortcut.label().id());
                    json.writeNumberField("f_id", Backbone.failureOf(packet.getData()));
                    json.writeNumberField("agent_ms", (scheduler.nanos() - start) / 1e6);
                  }));
    }
  }

  /** The switch itself removes the rule, so none outlives an agent that has died. */
  private static OFMessage rule(Shortcut shortcut) {
    return Crankback.shortcut(shortcut.label(), shortcut.firstGroup())
        .createBuilder()
        .setHardTimeout((int) LIFE.toSeconds())
        .build();
  }

  private void probe(Shortcut shortcut, byte[] frame) {
    if (scheduler.hasPassed(LIFE, requireNonNull(renewed.get(shortcut)))) {
      renewed.remove(shortcut);
      journal.accept(
          "shortcut-ended", json -> json.writeNumberField("tunnel", shortcut.label().id()));
      return;
    }
    connection.send(
        FACTORY
            .buildPacketOut()
            .setBufferId(OFBufferId.NO_BUFFER)
            .setInPort(OFPort.CONTROLLER)
            .setActions(List.of(Crankback.group(shortcut.firstGroup(), Crankback.ONWARD)))
            .setData(frame)
            .build());
    scheduler.after(PROBE_EVERY, () -> probe(shortcut, frame));
  }
}
