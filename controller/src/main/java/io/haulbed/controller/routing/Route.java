package io.haulbed.controller.routing;

import static io.haulbed.controller.routing.CleanUp.RECONNECT_GRACE;
import static io.haulbed.controller.routing.InstalledRules.DRAIN;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The life of one flow. Every event ends in {@link #review}, which compares the flow's rules with
 * the view and does whatever brings them nearer to the path that the mode wants.
 */
public final class Route {
  /** What all routes of a mode share. */
  record Context(
      Network network,
      FlowKey key,
      PathPolicy policy,
      HeldPackets held,
      @Nullable Detour detour,
      Consumer<Route> onForgotten) {}

  /** After rules are found in a switch, discovery gets this long to confirm their path. */
  private static final Duration DISCOVERY_HEAD_START = Duration.ofMillis(100);

  private final Flow flow;
  private final long origin;
  private final Network network;
  private final HeldPackets held;
  private final Context context;
  private final InstalledRules rules;
  private final Fallback fallback;
  private final CleanUp cleanUp;
  private @Nullable SwitchPort ingress;
  private @Nullable List<Hop> lastPath;

  /** Whether a link under the rules is known to have failed, not merely to be out of sight. */
  private boolean broken;

  /** Whether some rules were found in a switch and have not been confirmed as a path since. */
  private boolean inherited;

  private int headStarts;

  Route(Flow flow, long origin, int id, Context context) {
    this.origin = origin;
    this.flow = flow;
    this.context = context;
    this.network = context.network();
    this.held = context.held();
    this.rules = new InstalledRules(flow, context.key(), id, network);
    this.fallback = new Fallback(this, flow, network, held, rules, context.detour());
    this.cleanUp = new CleanUp(this, network, rules, fallback);
  }

  public Flow flow() {
    return flow;
  }

  /** The path that the confirmed rules make over known links; empty if they make none. */
  public List<Hop> path() {
    Host destination = flow.receiver(network.hosts());
    return ingress == null || destination == null
        ? List.of()
        : rules.path(ingress, destination.port());
  }

  /** The last path that worked; null if none has, and empty if it broke before a restart. */
  public @Nullable List<Hop> lastPath() {
    return lastPath;
  }

  /** The cookie of the flow's rule at one hop of its path. */
  public long cookie(List<Hop> path, int hop) {
    return Rules.cookie(FlowRule.tag(rules.id(), hop == 0, hop == path.size() - 1)).getValue();
  }

  /**
   * Replaces a working path, so that no packet is lost or crosses a link twice. Returns false and
   * does nothing while packets may still be on an earlier path.
   */
  public boolean move(PathPolicy.Choice choice) {
    List<Hop> present = path();
    Host destination = flow.receiver(network.hosts());
    if (destination == null || present.isEmpty() || !rules.isDrained()) {
      return false;
    }
    rules.keepOnly(present);
    // For the rules that a failed move leaves.
    cleanUpAfter(DRAIN);
    install(choice, Paths.turningBack(present, choice.path()), destination, true);
    return true;
  }

  /** Takes a packet that matched no rule; returns false if it is off the path and needs a relay. */
  boolean accept(Packet packet) {
    SwitchPort port = packet.port();
    int outPort = rules.outPort(port);
    if (outPort > 0) {
      // Sent straight on, since a packet put through a table that lacks the rule would return.
      SwitchPort out = new Hop(port, outPort).out();
      Host receiver = flow.receiver(network.hosts());
      network
          .switches()
          .forward(
              packet, out, receiver != null && receiver.port().equals(out) ? receiver.mac() : null);
      if (rules.isSettled(port)) {
        rules.note(new Hop(port, Hop.UNCERTAIN));
        review();
      }
      return true;
    }
    if (!mayEnterAt(port)) {
      return fallback.divertStray(packet);
    }
    if (!port.equals(ingress)) {
      ingress = port;
      fallback.end();
    }
    if (!fallback.isBlocked()) {
      boolean awaited = fallback.isSearching() || !rules.target().isEmpty();
      held.hold(flow, packet);
      // A packet has come up, so no rule at the ingress is left to protect.
      inherited = false;
      broken = true;
      if (fallback.isDiverted()) {
        fallback.divertHeld(port);
      }
      fallback.limitWait();
      if (!awaited) {
        review();
      }
    }
    return true;
  }

  /** Forgets a switch's rules, before {@link #inherit} is told of those it really holds. */
  void switchReturned(long dpid) {
    rules.forget(dpid);
  }

  void inherit(FlowRule rule) {
    rules.note(rule.hop());
    if (rule.first()) {
      ingress = rule.hop().in();
      rules.adoptId(rule.id());
      lastPath = requireNonNullElse(lastPath, List.of());
    }
    inherited = true;
    headStarts++;
    network
        .scheduler()
        .after(
            DISCOVERY_HEAD_START,
            () -> {
              headStarts--;
              review();
            });
    cleanUpAfter(RECONNECT_GRACE);
  }

  /** A rule with another ID belonged to an earlier life of the flow. */
  void expired(SwitchPort in, int id) {
    if (id == rules.id()) {
      cleanUp.expired(in);
    }
  }

  void linksDown(List<Link> links, LinkFailure cause) {
    boolean affected = links.stream().anyMatch(rules::sendsOver);
    broken |= affected && cause != LinkFailure.SWITCH_DOWN;
    if (affected && broken && fallback.hasDetour()) {
      // The new path may be slow to install. Meanwhile packets come up and can take the detour.
      links.forEach(rules::deleteOver);
    }
    if (affected && rules.isSlowToInstall()) {
      rules.abandon();
    }
    if (affected || !rules.target().isEmpty()) {
      review();
    }
  }

  void review() {
    SwitchPort from = ingress;
    if (from != null && network.topology().isTrunk(from)) {
      // The flow was first seen in mid-path, on a link that had not been discovered.
      ingress = null;
      rules.abandon();
      fallback.divertHeld(from);
      fallback.endDiversion();
      held.take(flow);
      cleanUpAfter(RECONNECT_GRACE);
      return;
    }
    if (from == null || (inherited && headStarts > 0)) {
      return;
    }
    Host destination = flow.receiver(network.hosts());
    if (destination == null) {
      fallback.search(from);
    } else if (!Paths.holds(network.topology(), rules.target(), from, destination.port())) {
      rules.abandon();
      route(from, destination);
    }
    if (!rules.target().isEmpty()) {
      fallback.limitWait();
    }
  }

  /** The switch that first reported the flow. */
  long origin() {
    return origin;
  }

  @Nullable SwitchPort ingress() {
    return ingress;
  }

  boolean isInherited() {
    return inherited;
  }

  void cleanUpAfter(Duration delay) {
    cleanUp.after(delay);
  }

  private void route(SwitchPort from, Host destination) {
    List<Hop> present = path();
    PathPolicy.Choice choice = context.policy().choose(this, from, destination.port(), present);
    if (choice.path().isEmpty()) {
      fallback.noPath(from, broken);
    } else if (choice.path().equals(present)) {
      inherited = false;
      broken = false;
      lastPath = List.copyOf(present);
      fallback.end();
      held.release(flow);
    } else {
      fallback.unblock();
      install(choice, Set.of(), destination, !present.isEmpty() || !broken);
    }
  }

  /**
   * @param drain whether the old rules still work, and so stay for the packets on them
   */
  private void install(
      PathPolicy.Choice choice, Set<Hop> delayed, Host destination, boolean drain) {
    List<Hop> path = choice.path();
    rules.install(
        path,
        delayed,
        destination.mac(),
        done -> {
          if (done) {
            lastPath = path;
            network
                .journal()
                .path(
                    network.scheduler(), flow.sourceIp(), flow.destinationIp(), Paths.dpids(path));
            choice.onInstalled().run();
            if (drain) {
              cleanUpAfter(DRAIN);
            } else {
              rules.keepOnly(path);
            }
          }
          review();
        });
  }

  private boolean mayEnterAt(SwitchPort port) {
    if (network.topology().isTrunk(port)) {
      return false;
    }
    Host source = flow.sender(network.hosts());
    return ingress == null
        || port.equals(ingress)
        || (source != null && source.port().equals(port));
  }

  /** With no rule at the ingress, the flow's next packet starts afresh. */
  void forget() {
    rules.keepOnly(List.of());
    held.take(flow);
    ingress = null;
    fallback.endDiversion();
    context.onForgotten().accept(this);
  }
}
