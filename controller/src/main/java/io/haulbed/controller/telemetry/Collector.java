package io.haulbed.controller.telemetry;

import io.haulbed.controller.journal.Journal;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import io.haulbed.openflow.telemetry.Sample;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Polls the node agents, journals their samples and keeps each node's state. */
public final class Collector implements Telemetry {
  private static final int SILENT_POLLS = 3;

  private record Node(History history, NodeState state, long heardNanos) {}

  private final Scheduler scheduler;
  private final Journal journal;
  private final Duration pollInterval;
  private final int window;
  private final Polling polling;
  private final Map<Long, Node> nodes = new HashMap<>();
  private final List<Runnable> roundTasks = new ArrayList<>();
  private @Nullable Long forgottenNanos;
  private boolean hasNews;

  /**
   * Opens no socket and sets no timer.
   *
   * @param window the number of samples in a moving average
   */
  public Collector(Scheduler scheduler, Journal journal, Duration pollInterval, int window) {
    if (window < 1) {
      throw new IllegalArgumentException("a moving average needs at least 1 sample");
    }
    this.scheduler = scheduler;
    this.journal = journal;
    this.pollInterval = pollInterval;
    this.window = window;
    this.polling = new Polling(scheduler, pollInterval, new Results());
  }

  /** Listens on the port after the bound OpenFlow address. Not for the endpoint's own thread. */
  public void start(Endpoint endpoint, InetSocketAddress openFlow) throws IOException {
    InetSocketAddress address;
    try {
      address = Peer.addressBeside(openFlow);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    endpoint.listenForPeers(address, start());
  }

  /** Starts polling without a socket, and returns the listener to give agents' connections to. */
  public Peer.Listener start() {
    scheduler.after(pollInterval, this::tick);
    return polling;
  }

  @Override
  public Optional<NodeState> of(long dpid) {
    return live(dpid).map(Node::state);
  }

  @Override
  public void onRound(Runnable task) {
    roundTasks.add(task);
  }

  @Override
  public void forgetLoads() {
    forgottenNanos = scheduler.nanos();
    nodes.values().forEach(node -> node.history().forgetLoads());
  }

  @Override
  public int samplesSinceForgetting() {
    return nodes.values().stream()
        .filter(this::isLive)
        .mapToInt(node -> node.history().freshSamples())
        .min()
        .orElse(0);
  }

  private void tick() {
    scheduler.after(pollInterval, this::tick);
    nodes.values().removeIf(node -> !isLive(node));
    polling.pollAll();
  }

  private Optional<Node> live(long dpid) {
    return Optional.ofNullable(nodes.get(dpid)).filter(this::isLive);
  }

  private boolean isLive(Node node) {
    // The last of the polls gets half an interval for its answer.
    Duration patience = pollInterval.multipliedBy(SILENT_POLLS).plus(pollInterval.dividedBy(2));
    return !scheduler.hasPassed(patience, node.heardNanos());
  }

  private final class Results implements Polling.Results {
    @Override
    public void reported(long dpid, Message.Report report, long polledNanos) {
      Sample sample = report.sample();
      long now = scheduler.nanos();
      // Counted from the poll, since an answer that was held up would look younger than it is.
      long earliestStart = polledNanos - report.age().plus(sample.interval()).toNanos();
      boolean fresh = forgottenNanos == null || earliestStart - forgottenNanos >= 0;
      History history = live(dpid).map(Node::history).orElseGet(() -> new History(dpid, window));
      NodeState state = history.add(sample, now - report.age().toNanos(), fresh);
      nodes.put(dpid, new Node(history, state, now));
      hasNews = true;
      journal.append("telemetry", new SampleLine(sample, state));
    }

    @Override
    public void answered(long dpid) {
      live(dpid)
          .ifPresent(
              node -> nodes.put(dpid, new Node(node.history(), node.state(), scheduler.nanos())));
    }

    @Override
    public void roundOver() {
      if (hasNews) {
        hasNews = false;
        List.copyOf(roundTasks).forEach(Runnable::run);
      }
    }
  }
}
