package io.haulbed.controller.mode.softmow;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.leaf.Switchboard;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.TcpPeer;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Assignment;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Describe;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Enrol;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Optimize;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Release;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.region.Labels;
import io.haulbed.controller.mode.softmow.region.Ledger;
import io.haulbed.controller.mode.softmow.region.Post;
import io.haulbed.controller.mode.softmow.region.RegionController;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.Timeouts;
import java.io.IOException;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One instance of a region's controller, with its thread and sockets. It is master or standby. */
final class Seat {
  private final WanLayout.Region region;
  private final Addresses addresses;
  private final DiscoveryTiming timing;
  private final Journal journal;
  private final Endpoint endpoint = new Endpoint(Timeouts.DEFAULT);
  private final Switchboard switchboard;
  private final Labels labels;
  private final int boot;
  private @Nullable Term term;

  Seat(
      WanLayout.Region region,
      Addresses addresses,
      DiscoveryTiming timing,
      Journal journal,
      int boot) {
    this.region = region;
    this.addresses = addresses;
    this.timing = timing;
    this.journal = journal;
    this.boot = boot;
    switchboard = new Switchboard(addresses.directory(), journal);
    labels = new Labels(addresses.directory(), region.name(), boot);
  }

  void open(int instance) throws IOException {
    if (addresses.directory().children(region.name()).isEmpty()) {
      endpoint.listen(addresses.forSwitches(region.name(), instance), switchboard);
    } else {
      endpoint.serve(
          addresses.forChildren(region.name(), instance),
          channel -> {
            if (term == null) {
              var unused = channel.close();
            } else {
              TcpPeer.attach(channel, term.children);
            }
          });
    }
    if (region.standby()) {
      new ZooKeeperLedger(addresses.zooKeeper(), region.name(), endpoint)
          .standForElection(instance == 1, () -> ready("standby"), this::lead, this::standDown);
    } else {
      endpoint.after(Duration.ZERO, () -> lead(Ledger.NONE));
    }
  }

  private void lead(Ledger ledger) {
    standDown();
    term = new Term(ledger);
    term.begin();
  }

  private void standDown() {
    Term ending = term;
    term = null;
    if (ending != null) {
      switchboard.standDown();
      List.copyOf(ending.peers).forEach(TreePeer::close);
    }
  }

  private void ready(String role) {
    journal.append(
        "ready",
        json -> {
          json.writeStringField("name", role + " of " + region.name());
          json.writeNumberField("boot", boot);
        });
  }

  /** A time as master. Its timers and connections end with it. */
  private final class Term implements Scheduler {
    final Set<TreePeer> peers = new HashSet<>();
    final Post post;
    final RegionController controller;
    final TreePeer.Listener children;
    @Nullable TreePeer management;
    boolean started;

    Term(Ledger ledger) {
      post = new Post(region.name(), addresses.directory(), this, timing, journal, labels, ledger);
      controller = new RegionController(post);
      children = listener(peer -> {}, controller::fromChild, controller::childLost);
    }

    void begin() {
      TcpPeer.keepDialling(
          endpoint,
          List.of(addresses.management()),
          listener(this::enrol, (peer, message) -> fromManagement(message), peer -> {}),
          this::lasts);
      if (region.parent() != null) {
        TcpPeer.keepDialling(
            endpoint,
            addresses.forChildren(region.parent()),
            listener(
                controller::setParent,
                (peer, message) ->
                    message instanceof Optimize ? optimize() : controller.fromParent(message),
                peer -> controller.setParent(null)),
            this::lasts);
      }
    }

    @Override
    public long nanos() {
      return endpoint.nanos();
    }

    @Override
    public void after(Duration delay, Runnable task) {
      endpoint.after(
          delay,
          () -> {
            if (lasts()) {
              task.run();
            }
          });
    }

    private boolean lasts() {
      return equals(term);
    }

    private void enrol(TreePeer peer) {
      management = peer;
      Async.forget(
          peer.call(new Enrol(region.name()))
              .thenAccept(
                  reply -> {
                    if (!started && lasts()) {
                      started = true;
                      Set<Long> switches = ((Assignment) reply).switches();
                      switchboard.lead(post, controller, switches);
                      int below =
                          switches.size() + addresses.directory().children(region.name()).size();
                      Async.forget(controller.start(below).thenRun(() -> ready("master")));
                    }
                  }));
    }

    private CompletableFuture<? extends TreeMessage> fromManagement(TreeMessage message) {
      if (message instanceof Serve || message instanceof Handover || message instanceof Release) {
        return controller.request(message);
      }
      if (message instanceof Describe) {
        return CompletableFuture.completedFuture(controller.describe());
      }
      return message instanceof Optimize ? optimize() : switchboard.reconfigure(message);
    }

    private CompletableFuture<TreeMessage> optimize() {
      return controller.optimize(requireNonNull(management));
    }

    private TreePeer.Listener listener(
        Consumer<TreePeer> onOpen,
        BiFunction<TreePeer, TreeMessage, CompletableFuture<? extends TreeMessage>> answers,
        Consumer<TreePeer> onClose) {
      return new TreePeer.Listener() {
        @Override
        public void opened(TreePeer peer) {
          if (lasts()) {
            peers.add(peer);
            onOpen.accept(peer);
          } else {
            peer.close();
          }
        }

        @Override
        public CompletableFuture<? extends TreeMessage> answer(TreePeer peer, TreeMessage request) {
          return answers.apply(peer, request);
        }

        @Override
        public void closed(TreePeer peer) {
          if (peers.remove(peer)) {
            onClose.accept(peer);
          }
        }
      };
    }
  }
}
