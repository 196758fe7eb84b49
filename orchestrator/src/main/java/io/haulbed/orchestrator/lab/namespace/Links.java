package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.RadioControls;
import io.haulbed.orchestrator.lab.wire.Wire;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Interferer;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** The state of every link: what was asked of it, and whether its ends can reach each other. */
final class Links implements RadioControls {
  private final Holder holder;
  private final Placement placement;
  private final Wire wire;
  private final Bursts bursts;
  private final List<PlannedLink> all;
  private final Map<String, SwitchNode> nodes;
  private final DeadTimes deadTimes;
  private final Map<PlannedLink, LinkState> states = new HashMap<>();
  private final Set<PlannedLink> withCarrier = new HashSet<>();
  private final Set<String> stoppedNodes = new HashSet<>();
  private final Set<Radio> radiosOff = new HashSet<>();
  private final Set<PlannedLink> outOfRange = new HashSet<>();

  Links(BuildSite site, Wire wire, Bursts bursts, Map<String, SwitchNode> nodes) {
    holder = site.holder();
    placement = site.placement();
    all = site.plan().links();
    this.wire = wire;
    this.bursts = bursts;
    this.nodes = nodes;
    deadTimes = new DeadTimes(all);
    all.stream().filter(link -> !link.inRange()).forEach(outOfRange::add);
  }

  static LinkState planned(PlannedLink link) {
    return new LinkState(link.forward(), link.reverse(), LinkState.Status.UP);
  }

  /**
   * Joins all links with no impairment, so that a lossy scenario starts as reliably as a clean one.
   */
  synchronized void connect() {
    update(
        all,
        link -> {
          int mtu = planned(link).deviceMtu();
          return new LinkState(
              link.forward().unimpaired(mtu), link.reverse().unimpaired(mtu), LinkState.Status.UP);
        });
  }

  synchronized void applyPlannedValues() {
    update(all, Links::planned);
  }

  synchronized LinkState state(PlannedLink link) {
    return requireNonNull(states.get(link));
  }

  synchronized void endBursts(PlannedLink link) {
    bursts.withdraw(link);
    update(List.of(link), this::state);
  }

  synchronized long setStatus(List<PlannedLink> links, LinkState.Status status) {
    return update(links, link -> state(link).with(status));
  }

  synchronized long impair(List<Action.Change> changes) {
    Map<PlannedLink, LinkState> next = new LinkedHashMap<>();
    changes.forEach(
        each ->
            next.put(
                each.link(),
                next.getOrDefault(each.link(), state(each.link())).with(each.change())));
    return update(List.copyOf(next.keySet()), link -> requireNonNull(next.get(link)));
  }

  synchronized long setStopped(String node, boolean stopped) {
    if (stopped) {
      stoppedNodes.add(node);
    } else {
      stoppedNodes.remove(node);
    }
    return update(
        all.stream().filter(link -> link.endpoints().contains(node)).toList(), this::state);
  }

  @Override
  public synchronized long setInRange(List<PlannedLink> links, boolean inRange) {
    links.forEach(inRange ? outOfRange::remove : outOfRange::add);
    return update(links, this::state);
  }

  @Override
  public synchronized long switchRadios(List<Radio> radios, boolean on) {
    radios.forEach(on ? radiosOff::remove : radiosOff::add);
    return update(
        all.stream().filter(link -> !Collections.disjoint(link.radios(), radios)).toList(),
        this::state);
  }

  @Override
  public long addInterferer(Interferer interferer) {
    return wire.medium().addInterferer(interferer);
  }

  @Override
  public long removeInterferer(String name) {
    return wire.medium().removeInterferer(name);
  }

  private long update(List<PlannedLink> links, Function<PlannedLink, LinkState> change) {
    Map<PlannedLink, LinkState> next = new LinkedHashMap<>();
    links.forEach(link -> next.put(link, change.apply(link)));
    bursts.withdrawFor(next).forEach(link -> next.computeIfAbsent(link, this::state));
    next.forEach(this::resizeDevices);
    states.putAll(next);
    // A link counts as dead from before a change until after its end.
    links.stream().filter(this::isDead).forEach(link -> deadTimes.set(link, true));
    long applied = wire.apply(next);
    for (boolean up : List.of(false, true)) {
      List<PlannedLink> flipped =
          links.stream()
              .filter(link -> needsCarrier(link) == up && withCarrier.contains(link) != up)
              .toList();
      if (!flipped.isEmpty()) {
        applied = wire.setCarrier(flipped, up);
        flipped.forEach(up ? withCarrier::add : withCarrier::remove);
      }
    }
    links.forEach(link -> deadTimes.set(link, isDead(link)));
    return applied;
  }

  DeadTimes deadTimes() {
    return deadTimes;
  }

  private boolean isDead(PlannedLink link) {
    return !carriesFrames(link)
        || state(link).forward().loss().value() >= 1
        || state(link).reverse().loss().value() >= 1;
  }

  synchronized boolean hasCarrier(PlannedLink link) {
    return withCarrier.contains(link);
  }

  synchronized boolean carriesFrames(PlannedLink link) {
    return needsCarrier(link) && state(link).status() == LinkState.Status.UP;
  }

  private boolean needsCarrier(PlannedLink link) {
    return state(link).status() != LinkState.Status.BROKEN
        && link.endpoints().stream().noneMatch(stoppedNodes::contains)
        && link.radios().stream().noneMatch(radiosOff::contains)
        && !outOfRange.contains(link);
  }

  private void resizeDevices(PlannedLink link, LinkState next) {
    if (next.deviceMtu() != states.getOrDefault(link, planned(link)).deviceMtu()) {
      for (Endpoint end : List.of(link.a(), link.b())) {
        holder
            .network(end.node())
            .ip(
                List.of(
                    "link set dev "
                        + placement.device(end)
                        + " mtu "
                        + (next.deviceMtu() + link.headroom())));
        Optional.ofNullable(nodes.get(end.node()))
            .flatMap(SwitchNode::bridge)
            .ifPresent(bridge -> bridge.resizeTwin(end, next.deviceMtu()));
      }
    }
  }
}
