package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.allocation.PathPair;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.LinkFailure;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Scheduler;
import java.time.Duration;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Plans tunnels again after the network has changed. Until then the agents' reroute carries them.
 */
final class Repairs {
  /** The two directions of a link are found one after the other, and links come up in bunches. */
  private static final Duration SETTLE = Duration.ofMillis(100);

  private static final Duration RETRY = Duration.ofSeconds(1);

  private final Backhaul backhaul;
  private final Locator locator;
  private final Scheduler scheduler;
  private final Duration replanAfter;
  private final boolean adoptsBackup;
  private final Set<Duration> scheduled = new HashSet<>();

  Repairs(Backhaul backhaul, Locator locator, SodaliteFlags flags) {
    this.backhaul = backhaul;
    this.locator = locator;
    scheduler = backhaul.network.scheduler();
    replanAfter = Duration.ofMillis(flags.replanAfterMillis);
    adoptsBackup = flags.adoptsBackup();
  }

  /**
   * A tunnel counts as broken even if the link is soon back, since an agent has changed its rules.
   * Only one that no backup carries is planned at once.
   */
  void linksDown(List<Link> links, LinkFailure cause) {
    for (Tunnel tunnel : backhaul.tunnels.values()) {
      Layout layout = tunnel.layout;
      List<Link> lost =
          layout == null || tunnel.replaced
              ? List.of()
              : layout.main().stream().filter(links::contains).toList();
      if (layout != null && !lost.isEmpty()) {
        // An agent may have missed a break that only LLDP shows, or acted before the newest rules
        // came.
        boolean carried =
            !tunnel.broken
                && cause != LinkFailure.LLDP_TIMEOUT
                && backhaul.installer.progress(tunnel.key).isDone()
                && layout.protection().covered().containsAll(lost)
                && backhaul.inModel(layout.ingress(), layout.backup()).isPresent();
        tunnel.broken = true;
        tunnel.restsUntil = scheduler.nanos() + (carried ? replanAfter.toNanos() : 0);
      } else if (layout != null
          && tunnel.broken
          && !tunnel.replaced
          && !Collections.disjoint(layout.backup(), links)) {
        tunnel.restsUntil = scheduler.nanos();
      }
    }
    reviewAfter(Duration.ZERO);
  }

  /** It may have come back with empty tables. */
  void switchUp(long dpid) {
    for (Tunnel tunnel : backhaul.tunnels.values()) {
      tunnel.broken |=
          tunnel.layout != null && tunnel.layout.protection().switches().contains(dpid);
    }
    reviewSoon();
  }

  void reviewSoon() {
    reviewAfter(SETTLE);
  }

  private void reviewAfter(Duration delay) {
    if (scheduled.add(delay)) {
      scheduler.after(
          delay,
          () -> {
            scheduled.remove(delay);
            reviewAll();
          });
    }
  }

  private void reviewAll() {
    long now = scheduler.nanos();
    List<Tunnel> current =
        backhaul.tunnels.values().stream().filter(tunnel -> !tunnel.replaced).toList();
    current.stream().filter(tunnel -> tunnel.restsUntil - now <= 0).forEach(this::review);
    current.stream()
        .mapToLong(tunnel -> tunnel.restsUntil - now)
        .filter(left -> left > 0)
        .min()
        .ifPresent(left -> reviewAfter(Duration.ofMillis(left / 1_000_000 + 1)));
  }

  private void review(Tunnel tunnel) {
    Optional<SwitchPort> from = locator.find(tunnel.purpose.sender()).getNow(Optional.empty());
    Optional<SwitchPort> to = locator.find(tunnel.key.receiver()).getNow(Optional.empty());
    if (from.isEmpty() || to.isEmpty() || from.equals(to)) {
      reviewAfter(RETRY);
      return;
    }
    Layout old = tunnel.layout;
    boolean sameEnds =
        old != null && old.ingress().equals(from.get()) && old.egress().equals(to.get());
    if (old != null && sameEnds && !tunnel.broken) {
      backhaul
          .inModel(old.ingress(), old.main())
          .ifPresent(main -> improveBackup(tunnel, old, main));
      return;
    }
    Optional<Layout> adopted =
        old != null && sameEnds && adoptsBackup && !old.backup().isEmpty()
            ? backhaul
                .inModel(old.ingress(), old.backup())
                .map(
                    main ->
                        backhaul.layout(
                            old.ingress(), backhaul.allocator().protect(main), old.egress()))
            : Optional.empty();
    String reason =
        old == null
            ? "its rules are from before the controller started"
            : !sameEnds
                ? "one of its ends has moved"
                : adopted.isPresent()
                    ? "its main path broke, so the backup takes its place"
                    : "its main path broke";
    // With no path its rules stay: a switch that has lost only the controller still forwards.
    adopted
        .or(() -> backhaul.allocate(tunnel, from.get(), to.get()))
        .ifPresent(
            layout -> {
              backhaul.telemetry.forgetLoads();
              install(tunnel, layout, "repair", reason);
            });
  }

  private void improveBackup(Tunnel tunnel, Layout old, MeshPath main) {
    PathPair best = backhaul.allocator().protect(main);
    Optional<MeshPath> present =
        old.backup().isEmpty() ? Optional.empty() : backhaul.inModel(old.ingress(), old.backup());
    MeshPath backup = best.backup();
    boolean lost = !old.backup().isEmpty() && present.isEmpty();
    if (lost
        || (backup != null
            && present
                .map(than -> backhaul.allocator().isBetter(main, backup, than))
                .orElse(true))) {
      install(
          tunnel,
          backhaul.layout(old.ingress(), best, old.egress()),
          "backup",
          lost ? "its backup path broke" : "there is a better backup path");
    }
  }

  void install(Tunnel tunnel, Layout layout, String policy, String reason) {
    var unused =
        backhaul
            .move(tunnel, layout, policy, reason, new Signalling())
            .thenAccept(
                confirmed -> {
                  if (!confirmed) {
                    reviewAfter(RETRY);
                  }
                });
  }
}
