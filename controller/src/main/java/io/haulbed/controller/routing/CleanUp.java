package io.haulbed.controller.routing;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.view.SwitchPort;
import java.time.Duration;
import java.util.List;

/** Removes the rules that a flow no longer needs, and the flow itself when it is over. */
final class CleanUp {
  /** Open vSwitch tries to reconnect at least every 8 s, so by now all of a path has reported. */
  static final Duration RECONNECT_GRACE = Duration.ofSeconds(10);

  private final Route route;
  private final Network network;
  private final InstalledRules rules;
  private final Fallback fallback;

  /** Counts the clean-ups that were scheduled; only the latest runs. */
  private int scheduled;

  CleanUp(Route route, Network network, InstalledRules rules, Fallback fallback) {
    this.route = route;
    this.network = network;
    this.rules = rules;
    this.fallback = fallback;
  }

  void after(Duration delay) {
    int own = ++scheduled;
    network
        .scheduler()
        .after(
            delay,
            () -> {
              if (own == scheduled) {
                run();
              }
            });
  }

  /** A rule has been idle for its time. Unless it was a stray one, the flow is over. */
  void expired(SwitchPort in) {
    List<Hop> path = route.path();
    if (rules.target().isEmpty()
        && (path.isEmpty() || path.stream().anyMatch(hop -> hop.in().equals(in)))) {
      scheduled++;
      route.forget();
    } else {
      rules.note(new Hop(in, Hop.UNCERTAIN));
    }
  }

  private void run() {
    SwitchPort ingress = route.ingress();
    if (!rules.target().isEmpty()) {
      after(InstalledRules.DRAIN);
    } else if (fallback.isDiverted()) {
      // No packet of a diverted flow comes up, so only its route can take it back.
      route.review();
    } else if (ingress == null
        || route.flow().receiver(network.hosts()) == null
        || fallback.isBlocked()
        || rules.outPort(ingress) == Hop.DROP) {
      route.forget();
    } else if (route.path().isEmpty()) {
      after(RECONNECT_GRACE);
    } else {
      rules.keepOnly(route.path());
    }
  }
}
