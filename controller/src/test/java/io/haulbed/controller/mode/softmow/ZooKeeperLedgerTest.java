package io.haulbed.controller.mode.softmow;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.region.Ledger;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ZooKeeperLedgerTest {
  @Test
  void theStandbyIsElectedWhenTheMasterEndsAndReadsWhatItLeft(@TempDir Path folder)
      throws Exception {
    InetAddress loopback = InetAddress.getByAddress(new byte[] {127, 0, 0, 1});
    ServerCnxnFactory server =
        ZooKeeperLedger.startServer(new InetSocketAddress(loopback, 0), folder);
    InetSocketAddress address = new InetSocketAddress(loopback, server.getLocalPort());
    TreeMessage unfinished = new Handover(Sketch.BEARER, 1, 2);
    // Together these names pass ZooKeeper's usual limit of a reply.
    Map<String, TreeMessage> bulk = new HashMap<>();
    IntStream.range(0, 30).forEach(i -> bulk.put(i + "x".repeat(50_000), TreeMessage.DONE));
    try (Endpoint thread = new Endpoint(Timeouts.DEFAULT)) {
      ZooKeeperLedger master = new ZooKeeperLedger(address, "west", thread);
      ZooKeeperLedger standby = new ZooKeeperLedger(address, "west", thread);
      CompletableFuture<Ledger> first = new CompletableFuture<>();
      CompletableFuture<Ledger> second = new CompletableFuture<>();
      CompletableFuture<Void> written =
          first.thenCompose(
              ledger -> {
                Async.forget(ledger.write("finished", TreeMessage.DONE));
                ledger.erase("finished");
                bulk.forEach((key, value) -> Async.forget(ledger.write(key, value)));
                Async.forget(ledger.write("open", TreeMessage.DONE));
                return ledger.write("open", unfinished);
              });
      CompletableFuture<Map<String, TreeMessage>> found = second.thenCompose(Ledger::read);

      standby.standForElection(true, () -> {}, second::complete, () -> {});
      master.standForElection(false, () -> {}, first::complete, () -> {});
      written.get(60, TimeUnit.SECONDS);
      master.close();

      assertThat(found.get(60, TimeUnit.SECONDS))
          .hasSize(bulk.size() + 1)
          .containsEntry("open", unfinished);
      standby.close();
    } finally {
      server.shutdown();
    }
  }
}
