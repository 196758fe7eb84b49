package io.haulbed.controller.mode.softmow;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Bearer;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeJson;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Estate;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Grant;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Move;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Optimize;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.region.Labels;
import io.haulbed.controller.mode.softmow.region.Ledger;
import io.haulbed.controller.mode.softmow.region.Post;
import io.haulbed.controller.mode.softmow.region.RegionController;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.controller.wan.WanLayout.Region;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.slf4j.helpers.NOPLogger;

/** The real controllers of a layout, in virtual time. They talk in JSON, a millisecond apart. */
final class SimulatedTree {
  private static final Duration HOP = Duration.ofMillis(1);
  private static final DiscoveryTiming TIMING =
      new DiscoveryTiming(Duration.ofSeconds(1), Duration.ofSeconds(3));

  final VirtualTime time = new VirtualTime();
  final Directory directory;
  final SimulatedWan wan;

  /** The types of the messages that each controller has sent up. */
  final Map<String, List<String>> sentUp = new HashMap<>();

  /** How many of the next readings of a ledger fail. */
  int failingReads;

  private final StringWriter journal = new StringWriter();
  private final Map<Long, String> leaves;
  private final Map<String, Life> lives = new HashMap<>();
  private final Map<String, Map<String, TreeMessage>> ledgers = new HashMap<>();
  private int boots;

  /** A controller, until it is killed. */
  private final class Life implements Scheduler, Ledger {
    final String name;
    final RegionController controller;
    final Map<String, TreeMessage> stored;
    End up;
    boolean dead;

    Life(String name) {
      this.name = name;
      stored = ledgers.computeIfAbsent(name, any -> new HashMap<>());
      controller =
          new RegionController(
              new Post(
                  name,
                  directory,
                  this,
                  TIMING,
                  new Journal(journal, time::nanos, NOPLogger.NOP_LOGGER),
                  new Labels(directory, name, boots),
                  this));
    }

    @Override
    public long nanos() {
      return time.nanos();
    }

    @Override
    public void after(Duration delay, Runnable task) {
      time.after(
          delay,
          () -> {
            if (!dead) {
              task.run();
            }
          });
    }

    @Override
    public CompletableFuture<Void> write(String key, TreeMessage value) {
      if (!dead) {
        stored.put(key, copy(value));
      }
      return Async.pause(this, HOP);
    }

    @Override
    public void erase(String key) {
      if (!dead) {
        stored.remove(key);
      }
    }

    @Override
    public CompletableFuture<Map<String, TreeMessage>> read() {
      if (failingReads > 0) {
        failingReads--;
        return Denied.unavailable("the ledger is away");
      }
      return CompletableFuture.completedFuture(Map.copyOf(stored));
    }
  }

  /** One end of a connection. */
  private static final class End implements TreePeer {
    final Life remote;
    final Function<TreeMessage, CompletableFuture<? extends TreeMessage>> answers;
    final List<CompletableFuture<TreeMessage>> awaited = new ArrayList<>();
    End other;

    End(Life remote, Function<TreeMessage, CompletableFuture<? extends TreeMessage>> answers) {
      this.remote = remote;
      this.answers = answers;
    }

    @Override
    public CompletableFuture<TreeMessage> call(TreeMessage request) {
      CompletableFuture<TreeMessage> reply = new CompletableFuture<>();
      awaited.add(reply);
      remote.after(
          HOP,
          () ->
              Async.forget(
                  Async.attempt(() -> answers.apply(copy(request)).thenApply(SimulatedTree::copy))
                      .whenComplete(
                          (answer, failure) ->
                              other.remote.after(
                                  HOP,
                                  () -> {
                                    if (failure == null) {
                                      reply.complete(answer);
                                    } else {
                                      reply.completeExceptionally(Denied.of(failure));
                                    }
                                  }))));
      return reply;
    }

    @Override
    public void tell(TreeMessage message) {
      Async.forget(call(message));
    }

    @Override
    public void close() {
      List.copyOf(awaited)
          .forEach(reply -> reply.completeExceptionally(new Denied(Denied.UNAVAILABLE, "gone")));
    }
  }

  SimulatedTree(WanLayout layout, Map<WanLayout.Port, WanLayout.Port> cables) {
    directory = new Directory(layout);
    leaves = new HashMap<>(directory.homes());
    wan = new SimulatedWan(directory, cables, time, dpid -> lives.get(leaves.get(dpid)).controller);
    layout.regions().forEach(region -> lives.put(region.name(), new Life(region.name())));
    layout.regions().forEach(this::start);
    pass(500);
  }

  void pass(long millis) {
    time.pass(Duration.ofMillis(millis));
  }

  /** Hands an event to the leaf of a base station. */
  CompletableFuture<TreeMessage> send(long station, TreeMessage event) {
    return lives.get(leaves.get(directory.dpid(station))).controller.request(event);
  }

  Grant serve(Bearer bearer) {
    return (Grant) await(send(bearer.station(), new Serve(bearer, 0, 0)));
  }

  <T> T await(CompletableFuture<T> future) {
    for (int i = 0; i < 20_000 && !future.isDone(); i++) {
      pass(1);
    }
    assertThat(future.isDone()).as("an answer came").isTrue();
    return future.join();
  }

  @SuppressWarnings("unchecked")
  <T> List<T> fact(String region, String name) {
    return (List<T>) lives.get(region).controller.describe().facts().get(name);
  }

  /** The journal's lines that hold all these texts. */
  long noted(String... texts) {
    return journal
        .toString()
        .lines()
        .filter(line -> Stream.of(texts).allMatch(line::contains))
        .count();
  }

  /** Kills a controller, and starts another on its ledger. */
  void failOver(String name) {
    Life old = lives.get(name);
    old.dead = true;
    boots++;
    Optional.ofNullable(old.up)
        .ifPresent(
            up -> {
              up.remote.controller.childLost(up.other);
              up.other.close();
            });
    lives.put(name, new Life(name));
    for (String child : directory.children(name)) {
      lives.get(child).up.close();
      connect(lives.get(child));
    }
    start(directory.region(name));
  }

  /** Breaks a controller's connection with its parent, and makes another. */
  void reconnect(String name) {
    End up = lives.get(name).up;
    up.remote.controller.childLost(up.other);
    connect(lives.get(name));
  }

  /** The requests that a leaf has counted for the next round of optimization. */
  long load(String leaf) {
    TreeMessage.Census census =
        (TreeMessage.Census) await(lives.get(leaf).controller.fromParent(new TreeMessage.Survey()));
    return census.cells().stream()
        .flatMap(cell -> cell.loads().values().stream())
        .mapToLong(Long::longValue)
        .sum();
  }

  /** Gives a base station's switch to the leaf of another. */
  void move(long port, long towards) {
    await(move(new Move(port, towards)));
  }

  /** Runs a round of optimization, and plays the management plane in it. */
  void optimize(String root) {
    await(lives.get(root).controller.optimize(management()));
  }

  private TreePeer management() {
    Life base = new Life(directory.layout().regions().get(0).name());
    End end = new End(base, message -> move((Move) message));
    end.other = end;
    return end;
  }

  private CompletableFuture<TreeMessage> move(Move move) {
    long dpid = directory.dpid(move.port());
    RegionController source = lives.get(leaves.get(dpid)).controller;
    Estate estate = (Estate) copy(source.give(dpid));
    source.detach(Long.toString(dpid), "moved");
    leaves.put(dpid, leaves.get(directory.dpid(move.towards())));
    wan.connect(dpid);
    return lives
        .get(leaves.get(dpid))
        .controller
        .take(estate)
        .thenCompose(taken -> Async.pause(time, Duration.ofSeconds(1)).thenApply(over -> taken));
  }

  private void start(Region region) {
    Life life = lives.get(region.name());
    Set<Long> own = Maps.filterValues(leaves, region.name()::equals).keySet();
    own.forEach(wan::connect);
    if (region.parent() != null) {
      connect(life);
    }
    Async.forget(life.controller.start(own.size() + directory.children(region.name()).size()));
  }

  private void connect(Life child) {
    Life parent = lives.get(directory.region(child.name).parent());
    End down =
        new End(
            child,
            message ->
                message instanceof Optimize
                    ? child.controller.optimize(management())
                    : child.controller.fromParent(message));
    child.up =
        new End(
            parent,
            message -> {
              sentUp
                  .computeIfAbsent(child.name, any -> new ArrayList<>())
                  .add(message.getClass().getSimpleName());
              return parent.controller.fromChild(down, message);
            });
    child.up.other = down;
    down.other = child.up;
    child.controller.setParent(child.up);
  }

  private static TreeMessage copy(TreeMessage message) {
    return TreeJson.read(TreeJson.write(message), TreeMessage.class);
  }
}
