package io.haulbed.controller.discovery;

import io.haulbed.controller.packet.Lldp;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.switches.Switches;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.controller.view.Topology;
import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the topology's switches, ports and links current.
 *
 * <p>Every live port is probed when it appears and once per interval. A port is in doubt, and is
 * probed at the much shorter retry period, while its link is overdue or it is a trunk with no link.
 * Just after any switch or the port itself came up, it is probed at every tick. Nothing is sent to
 * a switch whose connection is stalled, and no retry towards one.
 */
public final class Discovery {
  private static final Duration EAGER_PERIOD = Duration.ofMillis(500);

  /** Keeps retries from deepening the overload of a large network whose probes are all late. */
  private static final int MOST_RETRIES_PER_TICK = 200;

  /** A controller that was itself stalled has heard nothing, but has not asked either. */
  private static final int FEWEST_PROBES_BEFORE_TIMEOUT = 10;

  /** The probing of one live port. */
  private static final class Probing {
    final SwitchPort port;
    final byte[] frame;
    final long liveSince;
    long lastSent;
    long lastHeard;
    int unanswered;

    /** Where the last probe that was heard arrived. */
    @Nullable SwitchPort farEnd;

    Probing(SwitchPort port, byte[] frame, long now) {
      this.port = port;
      this.frame = frame;
      this.liveSince = now;
    }
  }

  private final Topology topology;
  private final Switches switches;
  private final Scheduler scheduler;
  private final DiscoveryTiming timing;
  private final Duration overdue;
  private final Duration retryDue;
  private final Stalls stalls;
  private final LinkListener listener;
  private final Lldp lldp = new Lldp(ThreadLocalRandom.current().nextLong());
  private final Map<SwitchPort, Probing> probings = new LinkedHashMap<>();
  private long lastSwitchUp;
  private boolean ticking;

  public Discovery(
      Topology topology,
      Switches switches,
      Scheduler scheduler,
      DiscoveryTiming timing,
      LinkListener listener) {
    this.topology = topology;
    this.switches = switches;
    this.scheduler = scheduler;
    this.timing = timing;
    this.overdue = timing.interval().plus(timing.retry());
    // Half a tick early, or the timer's jitter would put a retry off by a whole one.
    this.retryDue = timing.retry().minus(timing.tick().dividedBy(2));
    this.stalls = new Stalls(switches, scheduler);
    this.listener = listener;
  }

  public void switchUp(long dpid, List<SwitchPort> livePorts) {
    lastSwitchUp = scheduler.nanos();
    topology.addSwitch(dpid);
    livePorts.forEach(this::portUp);
    if (!ticking) {
      ticking = true;
      scheduler.after(timing.tick(), this::tick);
    }
  }

  public void switchDown(long dpid) {
    List<Link> links = topology.linksOf(dpid);
    topology.livePortsOf(dpid).forEach(probings::remove);
    topology.removeSwitch(dpid);
    remove(links, LinkFailure.SWITCH_DOWN);
  }

  public void portUp(SwitchPort port) {
    if (topology.setLive(port, true)) {
      Probing probing = new Probing(port, lldp.probe(port), scheduler.nanos());
      probings.put(port, probing);
      send(probing);
    }
  }

  public void portDown(SwitchPort port) {
    topology.setLive(port, false);
    probings.remove(port);
    remove(linksAt(port), LinkFailure.PORT_STATUS);
  }

  /** Takes a node agent's word that a link is dead. If it is not, the next probe finds it again. */
  public void reportedDead(SwitchPort port) {
    remove(linksAt(port), LinkFailure.AGENT);
  }

  private List<Link> linksAt(SwitchPort port) {
    return topology.linksOf(port.dpid()).stream()
        .filter(link -> link.source().equals(port) || link.target().equals(port))
        .toList();
  }

  /** Takes an LLDP frame that a switch received. */
  public void heard(Packet packet) {
    SwitchPort origin = lldp.origin(packet.frame());
    Probing sender = origin == null ? null : probings.get(origin);
    Probing receiver = probings.get(packet.port());
    // A probe can outlive the carrier of a slow link, and a host can send one straight back.
    if (sender == null || receiver == null || sender.port.equals(receiver.port)) {
      return;
    }
    sender.lastHeard = scheduler.nanos();
    sender.unanswered = 0;
    sender.farEnd = receiver.port;
    Link link = new Link(sender.port, receiver.port);
    Link known = topology.linkFrom(sender.port);
    if (known == null) {
      topology.addLink(link);
      listener.linkUp(link);
      // The far end's own probe may have gone out before this end could hear it.
      if (topology.linkFrom(receiver.port) == null) {
        send(receiver);
      }
    } else if (!known.equals(link)) {
      // The port has been wired to another place without losing its carrier.
      remove(List.of(known), LinkFailure.LLDP_TIMEOUT);
      heard(packet);
    }
  }

  private void tick() {
    scheduler.after(timing.tick(), this::tick);
    List<Link> silent = new ArrayList<>();
    List<Probing> due = new ArrayList<>();
    List<Probing> doubtful = new ArrayList<>();
    for (Probing probing : probings.values()) {
      Link link = topology.linkFrom(probing.port);
      if (link != null
          && probing.unanswered >= FEWEST_PROBES_BEFORE_TIMEOUT
          && scheduler.hasPassed(timing.timeout(), probing.lastHeard)) {
        silent.add(link);
      }
      if (stalls.isStalled(probing.port.dpid())) {
        continue;
      }
      if (scheduler.hasPassed(timing.interval(), probing.lastSent)) {
        due.add(probing);
      } else if (needsRetry(probing, link != null)) {
        doubtful.add(probing);
      }
    }
    doubtful.sort(Comparator.comparingLong(probing -> probing.lastSent));
    due.addAll(doubtful.subList(0, Math.min(doubtful.size(), MOST_RETRIES_PER_TICK)));
    due.forEach(this::send);
    due.forEach(probing -> stalls.watch(probing.port.dpid()));
    remove(silent, LinkFailure.LLDP_TIMEOUT);
  }

  private boolean needsRetry(Probing probing, boolean hasLink) {
    if (probing.farEnd != null && stalls.isStalled(probing.farEnd.dpid())) {
      return false;
    }
    if (!hasLink && isNew(probing)) {
      return true;
    }
    boolean inDoubt =
        hasLink ? scheduler.hasPassed(overdue, probing.lastHeard) : topology.isTrunk(probing.port);
    return inDoubt && scheduler.hasPassed(retryDue, probing.lastSent);
  }

  private boolean isNew(Probing probing) {
    return !scheduler.hasPassed(EAGER_PERIOD, probing.liveSince)
        || !scheduler.hasPassed(EAGER_PERIOD, lastSwitchUp);
  }

  private void send(Probing probing) {
    probing.lastSent = scheduler.nanos();
    probing.unanswered++;
    switches.emit(probing.port, probing.frame);
  }

  private void remove(List<Link> links, LinkFailure cause) {
    if (!links.isEmpty()) {
      links.forEach(topology::removeLink);
      listener.linksDown(links, cause);
    }
  }
}
