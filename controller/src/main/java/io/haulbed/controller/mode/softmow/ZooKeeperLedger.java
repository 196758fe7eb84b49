package io.haulbed.controller.mode.softmow;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeJson;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.region.Ledger;
import io.haulbed.openflow.Scheduler;
import java.io.File;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.apache.curator.framework.CuratorFramework;
import org.apache.curator.framework.CuratorFrameworkFactory;
import org.apache.curator.framework.api.BackgroundCallback;
import org.apache.curator.framework.api.CuratorEvent;
import org.apache.curator.framework.recipes.leader.LeaderLatch;
import org.apache.curator.framework.recipes.leader.LeaderLatchListener;
import org.apache.curator.framework.state.SessionConnectionStateErrorPolicy;
import org.apache.curator.retry.RetryNTimes;
import org.apache.zookeeper.KeeperException;
import org.apache.zookeeper.server.ServerCnxnFactory;
import org.apache.zookeeper.server.ZooKeeperServer;

/** A region's election and ledger in ZooKeeper (section 6). No other class loads its code. */
final class ZooKeeperLedger implements Ledger {
  /** The session is the master's heartbeat. */
  private static final int SESSION_MILLIS = 1500;

  private static final int TICK_MILLIS = 100;
  private static final int CONNECT_MILLIS = 60_000;
  private static final Duration LOOK_AGAIN = Duration.ofMillis(50);

  /** Ten seconds of looks for a first master. */
  private static final int LOOKS = 200;

  private interface Operation {
    void start(BackgroundCallback callback) throws Exception;
  }

  private final CuratorFramework client;
  private final String election;
  private final String folder;
  private final Scheduler scheduler;
  private final Set<String> present = new HashSet<>();

  ZooKeeperLedger(InetSocketAddress server, String region, Scheduler scheduler) {
    quieten();
    this.scheduler = scheduler;
    election = "/election-" + region;
    folder = "/ledger-" + region;
    client =
        CuratorFrameworkFactory.builder()
            .connectString(server.getAddress().getHostAddress() + ":" + server.getPort())
            .sessionTimeoutMs(SESSION_MILLIS)
            .connectionTimeoutMs(CONNECT_MILLIS)
            .connectionStateErrorPolicy(new SessionConnectionStateErrorPolicy())
            .retryPolicy(new RetryNTimes(10, TICK_MILLIS))
            .ensembleTracker(false)
            // Curator would look the machine's name up for this.
            .defaultData(new byte[0])
            .build();
  }

  /** Starts a server of one node, with its files in a folder. */
  static ServerCnxnFactory startServer(InetSocketAddress address, Path folder)
      throws IOException, InterruptedException {
    quieten();
    File data = folder.toFile();
    ZooKeeperServer server = new ZooKeeperServer(data, data, TICK_MILLIS);
    ServerCnxnFactory connections = ServerCnxnFactory.createFactory(address, 0);
    connections.startup(server);
    return connections;
  }

  /**
   * Joins the election. The callbacks come on the scheduler's thread.
   *
   * @param defers whether it lets the other instance go first
   */
  void standForElection(
      boolean defers, Runnable standingBy, Consumer<Ledger> elected, Runnable deposed) {
    client.start();
    LeaderLatch latch = new LeaderLatch(client, election);
    latch.addListener(
        new LeaderLatchListener() {
          @Override
          public void isLeader() {
            scheduler.after(Duration.ZERO, () -> elected.accept(ZooKeeperLedger.this));
          }

          @Override
          public void notLeader() {
            scheduler.after(Duration.ZERO, deposed);
          }
        });
    scheduler.after(
        Duration.ZERO,
        () ->
            Async.forget(
                run(done -> client.create().inBackground(done).forPath(folder))
                    .thenCompose(created -> candidates(defers ? 1 : 0, LOOKS))
                    .thenCompose(
                        any -> {
                          join(latch);
                          return candidates(2, Integer.MAX_VALUE);
                        })
                    .thenRun(standingBy)));
  }

  /** Ends the session, as a crash would after its timeout. */
  void close() {
    client.close();
  }

  @Override
  public CompletableFuture<Void> write(String key, TreeMessage value) {
    byte[] data = TreeJson.write(value);
    // Curator's own "create or set" takes two steps, which a later erasure could come between.
    boolean isNew = present.add(key);
    return run(done -> {
          if (isNew) {
            client.create().inBackground(done).forPath(path(key), data);
          } else {
            client.setData().inBackground(done).forPath(path(key), data);
          }
        })
        .thenAccept(ZooKeeperLedger::check);
  }

  @Override
  public void erase(String key) {
    present.remove(key);
    Async.forget(run(done -> client.delete().inBackground(done).forPath(path(key))));
  }

  @Override
  public CompletableFuture<Map<String, TreeMessage>> read() {
    Map<String, TreeMessage> all = new HashMap<>();
    return run(done -> client.getChildren().inBackground(done).forPath(folder))
        .thenCompose(
            listing -> {
              check(listing);
              present.clear();
              present.addAll(listing.getChildren());
              return Async.all(
                  listing.getChildren().stream()
                      .map(
                          key ->
                              run(done -> client.getData().inBackground(done).forPath(path(key)))
                                  .thenAccept(
                                      node -> {
                                        check(node);
                                        all.put(
                                            key, TreeJson.read(node.getData(), TreeMessage.class));
                                      })));
            })
        .thenApply(done -> all);
  }

  private static void join(LeaderLatch latch) {
    try {
      latch.start();
    } catch (Exception e) {
      throw new IllegalStateException("cannot join the election", e);
    }
  }

  /** Waits until the election has so many, but for only so many looks. */
  private CompletableFuture<Void> candidates(int count, int looks) {
    CompletableFuture<Void> enough = new CompletableFuture<>();
    look(count, looks, enough);
    return enough;
  }

  private void look(int count, int looks, CompletableFuture<Void> enough) {
    Async.forget(
        run(done -> client.getChildren().inBackground(done).forPath(election))
            .thenAccept(
                listing -> {
                  if (looks == 0
                      || requireNonNullElse(listing.getChildren(), List.of()).size() >= count) {
                    enough.complete(null);
                  } else {
                    scheduler.after(LOOK_AGAIN, () -> look(count, looks - 1, enough));
                  }
                }));
  }

  private CompletableFuture<CuratorEvent> run(Operation operation) {
    CompletableFuture<CuratorEvent> result = new CompletableFuture<>();
    try {
      operation.start(
          (source, event) -> scheduler.after(Duration.ZERO, () -> result.complete(event)));
    } catch (Exception e) {
      result.completeExceptionally(
          new Denied(Denied.UNAVAILABLE, "ZooKeeper cannot be asked: " + e));
    }
    return result;
  }

  private String path(String key) {
    return folder + "/" + key;
  }

  private static void check(CuratorEvent event) {
    if (event.getResultCode() != KeeperException.Code.OK.intValue()) {
      throw new Denied(
          Denied.UNAVAILABLE,
          "ZooKeeper answers " + KeeperException.Code.get(event.getResultCode()));
    }
  }

  private static void quieten() {
    Map.of(
            "org.slf4j.simpleLogger.log.org.apache.zookeeper", "error",
            "org.slf4j.simpleLogger.log.org.apache.curator", "error",
            "zookeeper.sasl.client", "false",
            "zookeeper.jmx.log4j.disable", "true",
            // One reply lists a ledger, at about 37 bytes a bearer. The default is 1 MB.
            "jute.maxbuffer", Integer.toString(32 << 20),
            // In kilobytes. A lab's files are in memory.
            "zookeeper.preAllocSize", "1024")
        .forEach(System.getProperties()::putIfAbsent);
  }
}
