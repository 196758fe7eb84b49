package io.haulbed.controller.mode.sodalite;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import io.haulbed.openflow.Scheduler;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.types.IPv4Address;

/** Which tunnels each session has, with those that a handover has replaced but not yet removed. */
final class SessionTable {
  /** Enough for all that are released while the switches reconnect after a restart. */
  private static final int REMEMBERED_RELEASES = 100_000;

  private final Backhaul backhaul;
  private final SetMultimap<Long, Tunnel> bySession = LinkedHashMultimap.create();
  private final Set<Long> released = new LinkedHashSet<>();

  SessionTable(Backhaul backhaul) {
    this.backhaul = backhaul;
  }

  List<Long> numbers() {
    return List.copyOf(bySession.keySet());
  }

  boolean has(long session) {
    return bySession.containsKey(session);
  }

  boolean wasReleased(long session) {
    return released.contains(session);
  }

  Stream<Tunnel> current(long session, boolean uplink) {
    return bySession.get(session).stream()
        .filter(each -> !each.replaced && each.purpose.uplink() == uplink);
  }

  Optional<Tunnel> tunnel(long session, boolean uplink) {
    return current(session, uplink).findFirst();
  }

  Optional<IPv4Address> coreOf(long session) {
    return tunnel(session, true)
        .map(uplink -> uplink.key.receiver())
        .or(() -> tunnel(session, false).map(downlink -> downlink.purpose.sender()));
  }

  /** The tunnel of that key, made if need be. A replaced one may thus go to another session. */
  Tunnel assign(Tunnel.Key key, Tunnel.Purpose purpose) {
    Tunnel known = backhaul.tunnels.get(key);
    Tunnel tunnel = known != null ? known : backhaul.add(key, purpose);
    bySession.remove(tunnel.purpose.session(), tunnel);
    bySession.put(purpose.session(), tunnel);
    released.remove(purpose.session());
    tunnel.purpose = purpose;
    tunnel.replaced = false;
    return tunnel;
  }

  /** Forgets a session, and returns the tunnels that it had. */
  Set<Tunnel> release(long session) {
    if (released.add(session) && released.size() > REMEMBERED_RELEASES) {
      released.remove(released.iterator().next());
    }
    return bySession.removeAll(session);
  }

  void replaceOthers(Tunnel tunnel) {
    current(tunnel.purpose.session(), tunnel.purpose.uplink())
        .filter(other -> !other.equals(tunnel))
        .forEach(this::letGo);
  }

  /** The core sends into the old tunnel until it has the answer. */
  void letGo(Tunnel tunnel) {
    Scheduler scheduler = backhaul.network.scheduler();
    long until = scheduler.nanos() + Installer.GRACE.toNanos();
    tunnel.replaced = true;
    tunnel.restsUntil = until;
    backhaul.loads.expect(tunnel, Tunnel.Load.NONE);
    scheduler.after(
        Installer.GRACE,
        () -> {
          if (tunnel.replaced
              && tunnel.restsUntil == until
              && bySession.remove(tunnel.purpose.session(), tunnel)) {
            var unused = backhaul.remove(tunnel, new Signalling());
          }
        });
  }
}
