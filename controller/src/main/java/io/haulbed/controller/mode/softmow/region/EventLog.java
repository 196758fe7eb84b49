package io.haulbed.controller.mode.softmow.region;

import com.google.common.base.Strings;
import com.google.common.collect.Maps;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs each event before it is handled, so that a standby can redo the unfinished (section 6). */
final class EventLog {
  private static final String PREFIX = "event-";
  private static final Logger LOG = LoggerFactory.getLogger(EventLog.class);
  private static final Duration READ_AGAIN = Duration.ofSeconds(1);

  private final Post post;
  private final Mobility mobility;

  EventLog(Post post, Mobility mobility) {
    this.post = post;
    this.mobility = mobility;
  }

  /** Takes a {@code Serve}, a {@code Handover} or a {@code Release}. */
  CompletableFuture<TreeMessage> handle(TreeMessage event) {
    String key = PREFIX + Strings.padStart(Long.toString(post.labels().nextVersion()), 19, '0');
    return post.ledger()
        .write(key, event)
        .thenCompose(logged -> carryOut(event))
        .whenComplete((reply, failure) -> post.ledger().erase(key));
  }

  /** Sets up the former master's bearers as new versions, and then redoes its events. */
  CompletableFuture<Void> recover() {
    return read()
        .thenCompose(
            stored -> {
              Map<String, TreeMessage> events =
                  new TreeMap<>(Maps.filterKeys(stored, key -> key.startsWith(PREFIX)));
              Map<String, TreeMessage> bearers =
                  Maps.filterKeys(stored, key -> key.startsWith(UeTable.LEDGER_PREFIX));
              return Async.all(
                      bearers.entrySet().stream()
                          .map(bearer -> restore(bearer.getKey(), (Serve) bearer.getValue())))
                  .thenCompose(
                      restored ->
                          Async.all(
                              events.entrySet().stream()
                                  .map(event -> redo(event.getKey(), event.getValue()))))
                  .thenRun(
                      () ->
                          post.note(
                              "master",
                              json -> {
                                json.writeNumberField("bearers", bearers.size());
                                json.writeNumberField("redone", events.size());
                              }));
            });
  }

  /** A master that served without its ledger would sweep the rules of healthy bearers away. */
  private CompletableFuture<Map<String, TreeMessage>> read() {
    return Async.attempt(post.ledger()::read)
        .exceptionallyCompose(
            failure -> {
              String reason = Denied.of(failure).reason();
              LOG.warn("controller {} cannot read its ledger: {}", post.name(), reason);
              post.note("ledger-unread", json -> json.writeStringField("reason", reason));
              return Async.pause(post.scheduler(), READ_AGAIN).thenCompose(over -> read());
            });
  }

  /** One that fails at first is tried again without holding the others up. */
  private CompletableFuture<?> restore(String key, Serve bearer) {
    return mobility
        .serve(bearer)
        .handle(
            (grant, failure) -> {
              if (!(grant instanceof Grant served && served.controller().equals(post.name()))) {
                post.ledger().erase(key);
              }
              if (failure != null) {
                Async.forget(mobility.adopt(bearer));
              }
              return key;
            });
  }

  private CompletableFuture<?> redo(String key, TreeMessage event) {
    return carryOut(event).handle((reply, failure) -> key).thenAccept(post.ledger()::erase);
  }

  private CompletableFuture<TreeMessage> carryOut(TreeMessage event) {
    if (event instanceof Serve serve) {
      return mobility.serve(serve);
    }
    return event instanceof Handover handover
        ? mobility.handOver(handover)
        : mobility.release((Release) event);
  }
}
