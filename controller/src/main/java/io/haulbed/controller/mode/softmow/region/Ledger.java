package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/** What a master keeps for its standby: its bearers, and the events in hand (section 6). */
public interface Ledger {
  /** For a controller that has no standby. */
  Ledger NONE =
      new Ledger() {
        @Override
        public CompletableFuture<Void> write(String key, TreeMessage value) {
          return Async.done();
        }

        @Override
        public void erase(String key) {}

        @Override
        public CompletableFuture<Map<String, TreeMessage>> read() {
          return CompletableFuture.completedFuture(Map.of());
        }
      };

  /** Writes and erasures take effect in order. */
  CompletableFuture<Void> write(String key, TreeMessage value);

  void erase(String key);

  CompletableFuture<Map<String, TreeMessage>> read();
}
