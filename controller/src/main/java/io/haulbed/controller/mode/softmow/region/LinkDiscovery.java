package io.haulbed.controller.mode.softmow.region;

import static java.util.Objects.requireNonNull;

import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.region.Nib.Member;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.PortGraph.Arc;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Recursive link discovery (section 4.1.2). A link belongs to the lowest controller whose own probe
 * comes back over it. A port where another's probes come in leads out of the region.
 */
final class LinkDiscovery {
  private static final Duration TICK = Duration.ofMillis(50);

  /** For so long a port that nothing is known of is probed at every tick. */
  private static final Duration EAGER = Duration.ofSeconds(1);

  /** A controller that was itself stalled has heard nothing, but has not asked either. */
  private static final int FEWEST_PROBES_BEFORE_TIMEOUT = 10;

  /** At 50% loss, so many probes in a row are lost once in a million times. */
  private static final int RETRIES_BEFORE_TIMEOUT = 20;

  private static final class Trunk {
    long lastSent;
    long unknownSince;
    long lastHeard;
    int unanswered;
    boolean leadsOut;
  }

  private final Post post;
  private final Nib nib;
  private final int level;
  private final Runnable onChange;
  private final Map<Long, Trunk> trunks = new TreeMap<>();
  private final Set<Long> awaited = new HashSet<>();
  private long roundStart;

  LinkDiscovery(Post post, Nib nib, Runnable onChange) {
    this.post = post;
    this.nib = nib;
    this.onChange = onChange;
    level = post.directory().level(post.name());
  }

  void start() {
    awaitTurn();
    tick();
  }

  /** The ports to expose. */
  List<Long> borders() {
    return trunks.entrySet().stream()
        .filter(trunk -> trunk.getValue().leadsOut)
        .map(Map.Entry::getKey)
        .toList();
  }

  /** Whether every port has a link or leads out. */
  boolean isComplete() {
    return trunks.keySet().stream().noneMatch(this::isUnknown);
  }

  /** Catches up with the switches' ports. */
  void portsChanged(String cause) {
    Set<Long> live = new TreeSet<>();
    nib.members().forEach(member -> live.addAll(member.offer().trunks()));
    trunks.keySet().retainAll(live);
    nib.arcs().stream()
        .filter(arc -> !live.contains(arc.from()) || !live.contains(arc.to()))
        .toList()
        .forEach(arc -> lose(arc, cause));
    for (long port : live) {
      if (trunks.putIfAbsent(port, new Trunk()) == null) {
        trunk(port).unknownSince = post.scheduler().nanos();
        probe(port, true);
      }
    }
  }

  /** The origination path: adds this controller to the stack, and passes the probe down. */
  void emit(long port, StackProbe probe) {
    nib.memberAt(port)
        .ifPresent(
            member -> {
              List<StackProbe.Entry> stack = new ArrayList<>(probe.stack());
              stack.add(new StackProbe.Entry(level, post.name(), member.name(), port));
              Cost link = member.fabric() == null ? post.directory().stated(port) : probe.link();
              Optional.ofNullable(member.device())
                  .ifPresent(device -> device.emit(new StackProbe(stack, link, probe.asks())));
            });
  }

  /** The return path. What is left of a probe is for the parent. */
  Optional<StackProbe> heard(long port, StackProbe probe) {
    List<StackProbe.Entry> stack = new ArrayList<>(probe.stack());
    StackProbe.Entry popped = null;
    while (!stack.isEmpty() && stack.get(stack.size() - 1).level() <= level) {
      popped = stack.remove(stack.size() - 1);
    }
    Trunk trunk = trunks.get(port);
    if (trunk == null) {
      return Optional.empty();
    }
    if (popped != null && popped.controller().equals(post.name())) {
      confirm(new Arc(popped.port(), port, probe.link()));
      return Optional.empty();
    }
    if (isUnknown(port) && !post.isRoot()) {
      trunk.leadsOut = true;
      onChange.run();
    }
    if (stack.isEmpty() && probe.asks()) {
      probe(port, false);
    }
    return stack.isEmpty() ? Optional.empty() : Optional.of(probe.with(stack));
  }

  private void confirm(Arc arc) {
    Trunk sender = trunks.get(arc.from());
    if (sender == null || arc.from() == arc.to()) {
      return;
    }
    sender.lastHeard = post.scheduler().nanos();
    sender.unanswered = 0;
    Optional<Arc> known = nib.arcFrom(arc.from());
    if (!known.equals(Optional.of(arc))) {
      known.ifPresent(old -> lose(old, "lldp-timeout"));
      sender.leadsOut = false;
      trunk(arc.to()).leadsOut = false;
      nib.add(arc);
      record("link-up", arc, json -> {});
      onChange.run();
      if (nib.arcFrom(arc.to()).isEmpty()) {
        probe(arc.to(), false);
      }
    }
    if (awaited.remove(arc.from()) && awaited.isEmpty()) {
      noteRound();
    }
  }

  /** Controllers that share a machine take turns, since each would have had one of its own. */
  private void awaitTurn() {
    Directory directory = post.directory();
    long interval = post.timing().interval().toNanos();
    long phase = interval * directory.index(post.name()) / directory.layout().regions().size();
    post.scheduler()
        .after(
            Duration.ofNanos(interval - Math.floorMod(post.scheduler().nanos() - phase, interval)),
            this::round);
  }

  private void round() {
    awaitTurn();
    roundStart = post.scheduler().nanos();
    awaited.clear();
    nib.arcs().forEach(arc -> awaited.add(arc.from()));
    List.copyOf(trunks.keySet()).forEach(port -> probe(port, isUnknown(port)));
  }

  private void tick() {
    Scheduler clock = post.scheduler();
    clock.after(TICK, this::tick);
    Duration interval = post.timing().interval();
    Duration retry = post.timing().timeout().minus(interval).dividedBy(RETRIES_BEFORE_TIMEOUT + 2);
    Duration overdue = interval.plus(retry.multipliedBy(2));
    for (long port : List.copyOf(trunks.keySet())) {
      Trunk trunk = trunk(port);
      Arc arc = nib.arcFrom(port).orElse(null);
      if (arc == null) {
        if (!trunk.leadsOut && !clock.hasPassed(EAGER, trunk.unknownSince)) {
          probe(port, true);
        }
      } else if (isAway(port) || isAway(arc.to())) {
        // Silence says nothing of a link while a child cannot pass probes on.
        trunk.lastHeard = clock.nanos();
      } else if (trunk.unanswered >= FEWEST_PROBES_BEFORE_TIMEOUT
          && clock.hasPassed(post.timing().timeout(), trunk.lastHeard)) {
        lose(arc, "lldp-timeout");
      } else if (clock.hasPassed(overdue, trunk.lastHeard)
          && clock.hasPassed(retry, trunk.lastSent)) {
        probe(port, false);
      }
    }
  }

  private void probe(long port, boolean asks) {
    trunk(port).unanswered++;
    trunk(port).lastSent = post.scheduler().nanos();
    emit(port, new StackProbe(List.of(), Cost.FREE, asks));
  }

  private void lose(Arc arc, String cause) {
    nib.remove(arc);
    Optional.ofNullable(trunks.get(arc.from()))
        .ifPresent(trunk -> trunk.unknownSince = post.scheduler().nanos());
    record("link-down", arc, json -> json.writeStringField("cause", cause));
    onChange.run();
  }

  private boolean isUnknown(long port) {
    return !trunk(port).leadsOut && nib.arcFrom(port).isEmpty();
  }

  private boolean isAway(long port) {
    return nib.memberAt(port).map(Member::device).isEmpty();
  }

  private Trunk trunk(long port) {
    return requireNonNull(trunks.get(port));
  }

  /** Figure 10's convergence time, and table 1's counts. */
  private void noteRound() {
    int hidden = nib.members().stream().mapToInt(member -> member.offer().hiddenLinks()).sum();
    post.note(
        "discovery-round",
        json -> {
          json.writeNumberField("level", level);
          json.writeBooleanField("root", post.isRoot());
          json.writeNumberField("took_ms", post.millisSince(roundStart));
          json.writeNumberField("switches", nib.members().size());
          json.writeNumberField("ports", trunks.size());
          json.writeNumberField("links", nib.links());
          json.writeNumberField("exposed_ports", borders().size());
          json.writeNumberField("exposed_ratio", borders().size() / (double) trunks.size());
          json.writeNumberField(
              "hidden_links_ratio", hidden / (double) Math.max(1, hidden + nib.links()));
        });
  }

  /** Only the journal translates ports into physical ones. */
  private void record(String type, Arc arc, JournalWriter.Fields more) {
    post.journal()
        .append(
            type,
            json -> {
              json.writeStringField("controller", post.name());
              Journal.writeDpid(json, "src_dpid", post.directory().dpid(arc.from()));
              json.writeNumberField("src_port", Directory.number(arc.from()));
              Journal.writeDpid(json, "dst_dpid", post.directory().dpid(arc.to()));
              json.writeNumberField("dst_port", Directory.number(arc.to()));
              more.write(json);
            });
  }
}
