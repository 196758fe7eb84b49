package io.haulbed.controller.routing;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.switches.Command;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.projectfloodlight.openflow.types.MacAddress;

/** The rules that one flow has in the switches, and the changing of them. */
final class InstalledRules {
  /** No packet is under way for longer than this. */
  static final Duration DRAIN = Duration.ofSeconds(2);

  /** A switch that refused a rule, say for a full table, is not asked again at once. */
  private static final Duration RETRY_PAUSE = Duration.ofSeconds(1);

  /** A switch's cache may go on sending packets up for a moment after it has confirmed a rule. */
  private static final Duration CACHE_LAG = Duration.ofSeconds(1);

  /**
   * What is known of a rule.
   *
   * @param noted whether a switch was ever known to hold one for this port, last at {@code nanos}
   */
  private record Rule(int outPort, boolean noted, long nanos) {
    static final Rule UNKNOWN = new Rule(Hop.UNCERTAIN, false, 0);
  }

  private final Flow flow;
  private final FlowKey key;
  private final Network network;

  /** By input port. It starts small, since collecting garbage costs as much as all routes weigh. */
  private final Map<SwitchPort, Rule> rules = new LinkedHashMap<>(2);

  private List<Hop> target = List.of();

  /** The hops of the target that are installed only after a {@link #DRAIN}. */
  private Set<Hop> delayed = Set.of();

  private int id;

  /** Counts changes of plan, so that the late answers to an abandoned one are ignored. */
  private int plan;

  InstalledRules(Flow flow, FlowKey key, int id, Network network) {
    this.flow = flow;
    this.key = key;
    this.id = id;
    this.network = network;
  }

  /** See {@link FlowRule#id}. */
  int id() {
    return id;
  }

  void adoptId(int found) {
    id = found;
  }

  /** The path that is being installed; empty if none is. */
  List<Hop> target() {
    return target;
  }

  /** The path that the confirmed rules make; empty if they make none. */
  List<Hop> path(SwitchPort ingress, SwitchPort egress) {
    return Paths.follow(network.topology(), outPorts(), ingress, egress);
  }

  /** Where the rule for an input port sends packets; {@link Hop#UNCERTAIN} if none is confirmed. */
  int outPort(SwitchPort in) {
    return rules.getOrDefault(in, Rule.UNKNOWN).outPort();
  }

  /** Whether a packet that comes up from this port shows that the switch has lost the rule. */
  boolean isSettled(SwitchPort in) {
    Rule rule = rules.getOrDefault(in, Rule.UNKNOWN);
    return rule.noted()
        && target.isEmpty()
        && network.scheduler().hasPassed(CACHE_LAG, rule.nanos());
  }

  /** Whether every packet under way has been sent by the rules as they are now. */
  boolean isDrained() {
    return target.isEmpty()
        && rules.values().stream()
            .filter(Rule::noted)
            .allMatch(rule -> network.scheduler().hasPassed(DRAIN, rule.nanos()));
  }

  boolean isSlowToInstall() {
    return !delayed.isEmpty();
  }

  boolean sendsOver(Link link) {
    return !leadingTo(link).isEmpty();
  }

  void deleteOver(Link link) {
    leadingTo(link).forEach(this::delete);
  }

  /** Takes note of what a switch holds, without sending anything. */
  void note(Hop hop) {
    rules.put(hop.in(), new Rule(hop.outPort(), true, network.scheduler().nanos()));
  }

  /** Forgets the rules of a switch that is about to say what it really holds. */
  void forget(long dpid) {
    rules.keySet().removeIf(in -> in.dpid() == dpid);
    if (target.stream().anyMatch(hop -> hop.in().dpid() == dpid)) {
      abandon();
    }
  }

  /**
   * Installs a path in place of any that is being installed, and leaves the old rules be.
   *
   * @param afterDrain the hops that wait for the packets under way
   * @param done told whether the path is in place, unless another change takes over first
   */
  void install(List<Hop> path, Set<Hop> afterDrain, MacAddress receiver, Consumer<Boolean> done) {
    abandon();
    target = path;
    delayed = afterDrain;
    advance(plan, Paths.stages(outPorts(), path).iterator(), receiver, done);
  }

  void abandon() {
    plan++;
    delayed = Set.of();
    target = List.of();
  }

  /** Replaces all rules by one that drops the flow where it enters. */
  void drop(SwitchPort ingress) {
    abandon();
    Hop drop = new Hop(ingress, Hop.DROP);
    network.switches().send(new FlowRule(flow, id, drop, true, null).add(network.pipeline(), key));
    note(drop);
    keepOnly(List.of(drop));
  }

  /**
   * Deletes every rule that is not on the path. A switch that is down is put right on its return.
   */
  void keepOnly(List<Hop> path) {
    int wanted = 0;
    for (Hop hop : path) {
      wanted += rules.containsKey(hop.in()) ? 1 : 0;
    }
    if (wanted == rules.size()) {
      return;
    }
    Set<SwitchPort> unwanted = new LinkedHashSet<>(rules.keySet());
    path.forEach(hop -> unwanted.remove(hop.in()));
    unwanted.forEach(this::delete);
  }

  private void delete(SwitchPort in) {
    network.switches().send(FlowRule.delete(network.pipeline(), flow, in));
    rules.remove(in);
  }

  private Map<SwitchPort, Integer> outPorts() {
    return Maps.transformValues(rules, Rule::outPort);
  }

  private List<SwitchPort> leadingTo(Link link) {
    List<SwitchPort> inPorts = new ArrayList<>();
    for (Map.Entry<SwitchPort, Integer> rule : outPorts().entrySet()) {
      if (rule.getKey().dpid() == link.source().dpid()
          && rule.getValue() == link.source().number()) {
        inPorts.add(rule.getKey());
      }
    }
    return inPorts;
  }

  private void advance(
      int ownPlan, Iterator<List<Hop>> stages, MacAddress receiver, Consumer<Boolean> done) {
    if (!stages.hasNext()) {
      finish(ownPlan, true, done);
      return;
    }
    List<Hop> stage = stages.next();
    if (delayed.contains(stage.get(0))) {
      network.scheduler().after(DRAIN, () -> send(ownPlan, stage, stages, receiver, done));
    } else {
      send(ownPlan, stage, stages, receiver, done);
    }
  }

  private void send(
      int ownPlan,
      List<Hop> stage,
      Iterator<List<Hop>> stages,
      MacAddress receiver,
      Consumer<Boolean> done) {
    if (plan != ownPlan) {
      return;
    }
    List<Command> changes = new ArrayList<>();
    for (Hop hop : stage) {
      Rule old = rules.getOrDefault(hop.in(), Rule.UNKNOWN);
      rules.put(hop.in(), new Rule(Hop.UNCERTAIN, old.noted(), old.nanos()));
      changes.add(
          new FlowRule(
                  flow,
                  id,
                  hop,
                  hop.equals(target.get(0)),
                  hop.equals(Iterables.getLast(target)) ? receiver : null)
              .add(network.pipeline(), key));
    }
    network
        .switches()
        .apply(
            changes,
            confirmed -> {
              if (!confirmed) {
                network.scheduler().after(RETRY_PAUSE, () -> finish(ownPlan, false, done));
              } else if (plan == ownPlan) {
                stage.forEach(this::note);
                advance(ownPlan, stages, receiver, done);
              }
            });
  }

  private void finish(int ownPlan, boolean installed, Consumer<Boolean> done) {
    if (plan == ownPlan) {
      abandon();
      done.accept(installed);
    }
  }
}
