package io.haulbed.controller.routing;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What happens to a flow that has no path: its receiver is sought, or it is diverted or dropped.
 */
final class Fallback {
  /** A flow with no way to go is dropped at its ingress for this long, and then forgotten. */
  private static final Duration BLOCK = Duration.ofSeconds(1);

  private final Route route;
  private final Flow flow;
  private final Network network;
  private final HeldPackets held;
  private final InstalledRules rules;

  /** Null if a flow with no path is dropped. */
  private final @Nullable Diversion diversion;

  private boolean searching;
  private boolean blocked;

  Fallback(
      Route route,
      Flow flow,
      Network network,
      HeldPackets held,
      InstalledRules rules,
      @Nullable Detour detour) {
    this.route = route;
    this.flow = flow;
    this.network = network;
    this.held = held;
    this.rules = rules;
    this.diversion = detour == null ? null : new Diversion(flow, detour, held, network.scheduler());
  }

  boolean hasDetour() {
    return diversion != null;
  }

  boolean isDiverted() {
    return diversion != null && diversion.isActive();
  }

  boolean isSearching() {
    return searching;
  }

  boolean isBlocked() {
    return blocked;
  }

  void unblock() {
    blocked = false;
  }

  void end() {
    blocked = false;
    endDiversion();
  }

  void endDiversion() {
    if (diversion != null) {
      diversion.end();
    }
  }

  /** Diverts a packet that is off the flow's path, and returns false if there is no detour. */
  boolean divertStray(Packet packet) {
    if (diversion != null) {
      diversion.divertAt(packet.port(), List.of(packet));
    }
    return diversion != null;
  }

  void divertHeld(SwitchPort from) {
    if (diversion != null) {
      diversion.begin(from);
    }
  }

  /** For when the view has no path. */
  void noPath(SwitchPort from, boolean broken) {
    if (diversion != null) {
      divert(diversion, from);
    } else if (broken) {
      block(from);
    }
    // Otherwise a switch is only out of touch, and its rules may well be forwarding still.
  }

  void search(SwitchPort from) {
    if (searching || blocked) {
      return;
    }
    rules.abandon();
    if (!flow.isIpv4()) {
      giveUpSearch(from);
      return;
    }
    searching = true;
    network
        .hostSearch()
        .find(
            flow.destinationIp(),
            from,
            () -> flow.receiver(network.hosts()) != null,
            () -> {
              searching = false;
              if ((route.isInherited() && diversion == null)
                  || !from.equals(route.ingress())
                  || flow.receiver(network.hosts()) != null) {
                route.review();
              } else {
                giveUpSearch(from);
              }
            });
  }

  void limitWait() {
    if (diversion != null) {
      diversion.awaitPath(() -> divertUnlessServed(diversion));
    }
  }

  private void giveUpSearch(SwitchPort from) {
    if (diversion != null) {
      divert(diversion, from);
      diversion.retryLater(route::review);
      return;
    }
    if (!network.pipeline().routesByIp()) {
      // As a learning switch would: the host may yet be there and answer.
      held.take(flow).forEach(network.flooder()::flood);
    }
    if (!route.isInherited()) {
      block(from);
    }
  }

  private void block(SwitchPort from) {
    held.take(flow);
    if (!blocked) {
      blocked = true;
      rules.drop(from);
      route.cleanUpAfter(BLOCK);
    }
  }

  /** The detour opens before the rules go, so that the ingress always has one or the other. */
  private void divert(Diversion way, SwitchPort from) {
    rules.abandon();
    way.begin(from);
    rules.keepOnly(List.of());
  }

  private void divertUnlessServed(Diversion way) {
    SwitchPort from = route.ingress();
    if (from != null && route.path().isEmpty()) {
      divert(way, from);
      route.review();
    }
  }
}
