package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.mode.sodalite.TunnelRules.Entrance;
import io.haulbed.controller.switches.Command;
import io.haulbed.openflow.reroute.Tunnels;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.types.MacAddress;

/**
 * Brings the switches in line with each tunnel's layout. A new version's rules go in beside the old
 * ones, and one change at the first switch then moves the traffic, so no packet meets a mixture.
 */
final class Installer {
  /** For packets that are still on an old path. */
  static final Duration GRACE = Duration.ofSeconds(2);

  /** Skips the versions that an earlier controller may have been installing. */
  private static final int VERSIONS_TO_SKIP = 64;

  /** A switch that hangs keeps its connection for much longer, and must not hold up other paths. */
  private static final Duration PATIENCE = Duration.ofSeconds(3);

  private record Door(long dpid, Entrance entrance) {
    /** A rule at the same place overwrites this one. */
    boolean isAt(Door other) {
      return dpid == other.dpid
          && entrance.port() == other.entrance.port()
          && entrance.purpose().sender().equals(other.entrance.purpose().sender());
    }
  }

  /** What the switches may hold of one tunnel. */
  private static final class Held {
    /** The switches of each version; none for one from before a restart, which may be anywhere. */
    final Map<Integer, Set<Long>> versions = new HashMap<>();

    final List<Door> doors = new ArrayList<>();
    int newest;
    CompletableFuture<Boolean> work = CompletableFuture.completedFuture(true);

    /** The newest that was read from a switch; negative if there is none. */
    int inherited = -1;

    /** The numbers go round, and one may still be in use. */
    int nextVersion() {
      newest =
          IntStream.rangeClosed(newest + 1, newest + 0xff)
              .map(next -> next & 0xff)
              .filter(next -> !versions.containsKey(next))
              .findFirst()
              .orElseThrow();
      return newest;
    }
  }

  private final Network network;
  private final Map<Tunnel.Key, Held> held = new HashMap<>();

  Installer(Network network) {
    this.network = network;
  }

  /** Completes once the traffic takes the layout, or with false if a switch did not confirm it. */
  CompletableFuture<Boolean> install(Tunnel tunnel, Layout layout, Signalling signalling) {
    Held state = held.computeIfAbsent(tunnel.key, any -> new Held());
    Tunnel.Purpose purpose = tunnel.purpose;
    state.work =
        state.work.thenCompose(
            earlier -> {
              int version = state.nextVersion();
              Door door =
                  new Door(
                      layout.ingress().dpid(),
                      new Entrance(tunnel.key, purpose, layout.ingress().number(), version));
              Set<Integer> older = Set.copyOf(state.versions.keySet());
              List<Door> olderDoors = List.copyOf(state.doors);
              state.versions.put(version, layout.protection().switches());
              MacAddress versioned = Tunnels.versioned(tunnel.key.teid(), version);
              List<Command> rules =
                  layout.protection().rules().stream()
                      .map(
                          rule ->
                              new Command(
                                  rule.in().dpid(),
                                  TunnelRules.add(tunnel.key.receiver(), versioned, rule)))
                      .toList();
              // A new tunnel has no traffic to keep on old rules, and saves a round of barriers.
              boolean isNew = older.isEmpty();
              List<Command> opening =
                  List.of(
                      new Command(
                          door.dpid(),
                          TunnelRules.addEntrance(
                              door.entrance(), TunnelRules.entranceCookie(tunnel))));
              return (isNew ? CompletableFuture.completedFuture(true) : apply(rules, signalling))
                  .thenCompose(
                      ready -> {
                        if (!ready) {
                          forget(tunnel.key, state, Set.of(version), List.of());
                          return CompletableFuture.completedFuture(false);
                        }
                        state.doors.removeIf(door::isAt);
                        state.doors.add(door);
                        return apply(
                            isNew
                                ? Stream.concat(rules.stream(), opening.stream()).toList()
                                : opening,
                            signalling);
                      })
                  .thenApply(
                      moved -> {
                        if (moved && !older.isEmpty()) {
                          network
                              .scheduler()
                              .after(GRACE, () -> forget(tunnel.key, state, older, olderDoors));
                        }
                        return moved;
                      });
            });
    return state.work;
  }

  /** Deletes every rule of a tunnel. A switch that is away is swept when it returns. */
  CompletableFuture<Boolean> remove(Tunnel.Key key, Signalling signalling) {
    Held state = held.computeIfAbsent(key, any -> new Held());
    CompletableFuture<Boolean> removal =
        state.work.thenCompose(
            earlier -> {
              List<Command> commands = new ArrayList<>();
              state.doors.forEach(
                  door ->
                      commands.add(
                          new Command(door.dpid(), TunnelRules.deleteEntrance(door.entrance()))));
              state.versions.values().stream()
                  .flatMap(dpids -> where(dpids).stream())
                  .distinct()
                  .forEach(
                      dpid -> commands.add(new Command(dpid, TunnelRules.deleteAllVersions(key))));
              state.doors.clear();
              state.versions.clear();
              return apply(commands, signalling);
            });
    state.work = removal;
    return removal.thenApply(
        removed -> {
          if (state.work.isDone() && state.versions.isEmpty()) {
            held.remove(key);
          }
          return removed;
        });
  }

  /** Completes when the tunnel's latest change has. */
  CompletableFuture<Boolean> progress(Tunnel.Key key) {
    Held state = held.get(key);
    return state == null ? CompletableFuture.completedFuture(true) : state.work;
  }

  /**
   * Takes charge of the rules that an earlier controller left. A handover may have left two
   * entrances, so it says whether this is the newest so far.
   */
  boolean inherit(long dpid, Entrance entrance) {
    Held state = held.computeIfAbsent(entrance.key(), any -> new Held());
    boolean isNewest =
        state.inherited < 0
            ? state.versions.isEmpty()
            : (byte) (entrance.version() - state.inherited) > 0;
    state.doors.add(new Door(dpid, entrance));
    state.versions.put(entrance.version(), Set.of());
    if (isNewest) {
      state.inherited = entrance.version();
      state.newest = entrance.version() + VERSIONS_TO_SKIP;
    }
    return isNewest;
  }

  boolean knows(long dpid, Entrance entrance) {
    Held state = held.get(entrance.key());
    return state != null && state.doors.stream().anyMatch(new Door(dpid, entrance)::isAt);
  }

  boolean knows(long dpid, Tunnel.Key key, int version) {
    Set<Long> dpids =
        Optional.ofNullable(held.get(key)).map(state -> state.versions.get(version)).orElse(null);
    return dpids != null && where(dpids).contains(dpid);
  }

  private void forget(Tunnel.Key key, Held state, Set<Integer> versions, List<Door> doors) {
    for (Door door : doors) {
      if (state.doors.remove(door)) {
        network
            .switches()
            .send(new Command(door.dpid(), TunnelRules.deleteEntrance(door.entrance())));
      }
    }
    for (int version : versions) {
      Optional.ofNullable(state.versions.remove(version))
          .map(this::where)
          .orElse(Set.of())
          .forEach(
              dpid ->
                  network
                      .switches()
                      .send(new Command(dpid, TunnelRules.deleteVersion(key, version))));
    }
  }

  private Set<Long> where(Set<Long> dpids) {
    return dpids.isEmpty() ? Set.copyOf(network.topology().switches()) : dpids;
  }

  private CompletableFuture<Boolean> apply(List<Command> commands, Signalling signalling) {
    signalling.add(commands);
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    network.switches().apply(commands, done::complete);
    network.scheduler().after(PATIENCE, () -> done.complete(false));
    return done;
  }
}
