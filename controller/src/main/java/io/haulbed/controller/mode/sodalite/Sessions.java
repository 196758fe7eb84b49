package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.http.Refusal;
import io.haulbed.controller.view.SwitchPort;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.IPv4Address;

/** Sets up, hands over and releases subscribers' tunnels, as the mobile network asks (III-D). */
final class Sessions {
  /** What a request says. A null keeps the session's present value. */
  record Change(
      IPv4Address cell,
      @Nullable IPv4Address core,
      @Nullable Long uplinkTeid,
      @Nullable Long downlinkTeid) {}

  private record Wanted(Tunnel.Key key, Tunnel.Purpose purpose, SwitchPort from, SwitchPort to) {}

  final SessionTable table;

  private final Backhaul backhaul;
  private final Locator locator;
  private final Runnable onFailure;

  private final Map<Long, CompletableFuture<?>> turns = new HashMap<>();

  /** What the mobile network last said. Rules from before a restart may be behind it. */
  private final Map<Long, IPv4Address> cells = new HashMap<>();

  Sessions(Backhaul backhaul, Locator locator, Runnable onFailure) {
    this.backhaul = backhaul;
    this.locator = locator;
    this.onFailure = onFailure;
    table = new SessionTable(backhaul);
  }

  /** Runs an operation once the session's earlier ones are over. */
  <T> CompletableFuture<T> inTurn(long session, Supplier<CompletableFuture<T>> operation) {
    CompletableFuture<T> turn =
        turns
            .getOrDefault(session, CompletableFuture.completedFuture(null))
            .handle((result, failure) -> true)
            .thenCompose(earlier -> operation.get());
    turns.put(session, turn);
    return turn.whenComplete((result, failure) -> turns.remove(session, turn));
  }

  /** Completes once the rules are in. A session that is as the request says is left alone. */
  CompletableFuture<?> change(long session, Change change) {
    long start = backhaul.network.scheduler().nanos();
    IPv4Address core =
        change.core() != null
            ? change.core()
            : table
                .coreOf(session)
                .orElseThrow(() -> new Refusal(404, "session", "there is no session " + session));
    return locate("cell", change.cell())
        .thenCombine(
            locate("core", core),
            (cellPort, corePort) -> {
              List<Wanted> wanted = new ArrayList<>();
              teid(session, true, change.uplinkTeid())
                  .ifPresent(
                      teid ->
                          wanted.add(
                              new Wanted(
                                  new Tunnel.Key(core, teid),
                                  new Tunnel.Purpose(session, true, change.cell()),
                                  cellPort,
                                  corePort)));
              teid(session, false, change.downlinkTeid())
                  .ifPresent(
                      teid ->
                          wanted.add(
                              new Wanted(
                                  new Tunnel.Key(change.cell(), teid),
                                  new Tunnel.Purpose(session, false, core),
                                  corePort,
                                  cellPort)));
              return wanted;
            })
        .thenCompose(wanted -> carryOut(session, wanted, start))
        .thenRun(() -> cells.put(session, change.cell()));
  }

  /** Completes once the connected switches have deleted the rules. */
  CompletableFuture<?> release(long session) {
    cells.remove(session);
    Set<Tunnel> tunnels = table.release(session);
    if (tunnels.isEmpty()) {
      return CompletableFuture.completedFuture(null);
    }
    long start = backhaul.network.scheduler().nanos();
    Signalling signalling = new Signalling();
    return all(tunnels.stream().map(tunnel -> backhaul.remove(tunnel, signalling)).toList())
        .thenRun(() -> journal(session, "release", start, signalling));
  }

  /** Completes a handover that a restart came in the middle of. */
  void reconcile(long session) {
    IPv4Address cell =
        cells.getOrDefault(
            session,
            table.tunnel(session, true).map(uplink -> uplink.purpose.sender()).orElse(null));
    table
        .current(session, false)
        .filter(downlink -> downlink.key.receiver().equals(cell))
        .findFirst()
        .ifPresent(table::replaceOthers);
    if (cell != null && cells.containsKey(session)) {
      var unused =
          inTurn(
              session,
              () ->
                  change(session, new Change(cells.getOrDefault(session, cell), null, null, null)));
    }
  }

  private CompletableFuture<Boolean> carryOut(long session, List<Wanted> wanted, long start) {
    // One that is in place may still be on its way to the switches.
    List<CompletableFuture<Boolean>> steps =
        new ArrayList<>(
            wanted.stream()
                .filter(this::isInPlace)
                .map(each -> backhaul.installer.progress(each.key()))
                .toList());
    wanted.removeIf(this::isInPlace);
    wanted.forEach(this::check);
    boolean isNew = !table.has(session);
    String action =
        wanted.stream().anyMatch(each -> table.tunnel(session, each.purpose().uplink()).isPresent())
            ? "handover"
            : "setup";
    Signalling signalling = new Signalling();
    wanted.forEach(each -> steps.add(install(each, action, signalling)));
    return all(steps)
        .thenCompose(
            confirmed -> {
              if (confirmed) {
                if (!wanted.isEmpty()) {
                  journal(session, action, start, signalling);
                }
                return CompletableFuture.completedFuture(true);
              }
              onFailure.run();
              return (isNew ? release(session) : CompletableFuture.completedFuture(null))
                  .thenCompose(
                      undone ->
                          CompletableFuture.failedFuture(
                              new Refusal(
                                  503, null, "a switch did not confirm the rules; ask again")));
            });
  }

  private boolean isInPlace(Wanted wanted) {
    Tunnel tunnel = backhaul.tunnels.get(wanted.key());
    return tunnel != null
        && tunnel.purpose.equals(wanted.purpose())
        && tunnel.layout != null
        && tunnel.layout.ingress().equals(wanted.from())
        && tunnel.layout.egress().equals(wanted.to())
        && !tunnel.replaced
        && !tunnel.broken;
  }

  private void check(Wanted wanted) {
    Tunnel other = backhaul.tunnels.get(wanted.key());
    if (other != null && !other.replaced && other.purpose.session() != wanted.purpose().session()) {
      throw new Refusal(
          409,
          wanted.purpose().uplink() ? "uplink_teid" : "downlink_teid",
          "session "
              + other.purpose.session()
              + " has TEID "
              + wanted.key().teid()
              + " at "
              + wanted.key().receiver());
    }
    if (wanted.from().equals(wanted.to())) {
      throw new Refusal(422, "cell", "is behind the same port as the core");
    }
    if (!backhaul.connects(wanted.from(), wanted.to())) {
      throw new Refusal(
          503,
          null,
          "no path leads from " + wanted.purpose().sender() + " to " + wanted.key().receiver());
    }
  }

  private CompletableFuture<Boolean> install(Wanted wanted, String action, Signalling signalling) {
    Tunnel known = backhaul.tunnels.get(wanted.key());
    Tunnel.Purpose before = known == null || known.replaced ? null : known.purpose;
    Tunnel tunnel = table.assign(wanted.key(), wanted.purpose());
    Layout layout = backhaul.allocate(tunnel, wanted.from(), wanted.to()).orElseThrow();
    return backhaul
        .move(
            tunnel,
            layout,
            action,
            "the mobile network asks for the "
                + action
                + " of session "
                + wanted.purpose().session(),
            signalling)
        .thenApply(
            confirmed -> {
              if (confirmed) {
                table.replaceOthers(tunnel);
              } else if (before != null) {
                tunnel.purpose = before;
              } else {
                table.letGo(tunnel);
              }
              return confirmed;
            });
  }

  private Optional<Long> teid(long session, boolean uplink, @Nullable Long given) {
    return Optional.ofNullable(given)
        .or(() -> table.tunnel(session, uplink).map(tunnel -> tunnel.key.teid()));
  }

  private CompletableFuture<SwitchPort> locate(String field, IPv4Address address) {
    return locator
        .find(address)
        .thenApply(
            port ->
                port.orElseThrow(() -> new Refusal(422, field, "no host answers for " + address)));
  }

  private void journal(long session, String action, long start, Signalling signalling) {
    Signalling.Bytes bytes = signalling.count();
    backhaul
        .network
        .journal()
        .timeline(
            "session",
            json -> {
              json.writeStringField("action", action);
              json.writeNumberField("session", session);
              json.writeNumberField(
                  "took_ms", (backhaul.network.scheduler().nanos() - start) / 1e6);
              json.writeNumberField("bytes", bytes.total());
              json.writeNumberField("switch_bytes", bytes.mostToOneSwitch());
            });
  }

  private static CompletableFuture<Boolean> all(List<CompletableFuture<Boolean>> steps) {
    return steps.stream()
        .reduce(
            CompletableFuture.completedFuture(true),
            (a, b) -> a.thenCombine(b, Boolean::logicalAnd));
  }
}
