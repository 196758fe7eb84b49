package io.haulbed.controller.telemetry;

import com.google.common.collect.Comparators;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.Timeouts;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The conversation with the agents: who is connected, who owes an answer, when a round is over. */
final class Polling implements Peer.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(Polling.class);
  private static final Duration LONGEST_ROUND = Duration.ofMillis(250);

  interface Results {
    void reported(long dpid, Message.Report report, long polledNanos);

    void answered(long dpid);

    void roundOver();
  }

  private static final class Agent {
    final Peer peer;
    final long dpid;
    boolean owesAnswer;
    long polledNanos;
    int reports;

    Agent(Peer peer, long dpid) {
      this.peer = peer;
      this.dpid = dpid;
    }
  }

  private final Scheduler scheduler;
  private final Message.Poll poll;
  private final Results results;
  private final Map<Peer, Agent> agents = new HashMap<>();

  /** Those that the open round still waits for; each round has a set of its own. */
  private Set<Agent> awaited = new HashSet<>();

  Polling(Scheduler scheduler, Duration interval, Results results) {
    this.scheduler = scheduler;
    this.poll = new Message.Poll(interval);
    this.results = results;
  }

  /** An agent that still owes an answer is not asked again, nor waited for. */
  void pollAll() {
    agents.values().stream().filter(agent -> !agent.owesAnswer).toList().forEach(this::poll);
  }

  @Override
  public void opened(Peer peer) {
    scheduler.after(
        Timeouts.DEFAULT.reply(),
        () -> {
          if (!agents.containsKey(peer)) {
            peer.close("no hello came");
          }
        });
  }

  @Override
  public void received(Peer peer, Message message) {
    Agent agent = agents.get(peer);
    if (agent == null && message instanceof Message.Hello hello) {
      welcome(new Agent(peer, hello.dpid()));
    } else if (agent == null || !agent.owesAnswer) {
      peer.close("a message came out of turn");
    } else if (message instanceof Message.Report report && agent.reports < Message.MOST_REPORTS) {
      agent.reports++;
      results.reported(agent.dpid, report, agent.polledNanos);
    } else if (message instanceof Message.End) {
      agent.owesAnswer = false;
      results.answered(agent.dpid);
      stopAwaiting(agent);
    } else {
      peer.close("an answer is too long or holds something other than reports");
    }
  }

  @Override
  public void closed(Peer peer, String reason) {
    Agent agent = agents.remove(peer);
    if (agent == null) {
      LOG.debug("a telemetry connection ended before its hello: {}", reason);
      return;
    }
    LOG.info("the agent of switch {} is gone: {}", Long.toUnsignedString(agent.dpid), reason);
    stopAwaiting(agent);
  }

  private void welcome(Agent agent) {
    for (Agent other : List.copyOf(agents.values())) {
      if (other.dpid == agent.dpid) {
        other.peer.close("a newer connection serves the same switch");
      }
    }
    agents.put(agent.peer, agent);
    LOG.info("the agent of switch {} has connected", Long.toUnsignedString(agent.dpid));
    poll(agent);
  }

  private void poll(Agent agent) {
    if (awaited.isEmpty()) {
      Set<Agent> round = new HashSet<>();
      awaited = round;
      scheduler.after(
          Comparators.min(LONGEST_ROUND, poll.interval().dividedBy(2)),
          () -> {
            if (!round.isEmpty()) {
              round.clear();
              results.roundOver();
            }
          });
    }
    awaited.add(agent);
    agent.owesAnswer = true;
    agent.polledNanos = scheduler.nanos();
    agent.reports = 0;
    agent.peer.send(List.of(poll));
  }

  private void stopAwaiting(Agent agent) {
    if (awaited.remove(agent) && awaited.isEmpty()) {
      // As a task of its own, so that a fault in a mode is not blamed on this agent's connection.
      scheduler.after(Duration.ZERO, results::roundOver);
    }
  }
}
