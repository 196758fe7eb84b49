package io.haulbed.controller.mode.softmow.region;

import com.google.common.collect.Maps;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Cell;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.Offer.Station;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Census;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Move;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Survey;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.region.Nib.Member;
import io.haulbed.controller.wan.PortGraph.Arc;
import io.haulbed.controller.wan.Regrouping;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jgrapht.alg.util.UnionFind;

/** The region optimization application (section 5.3). */
final class Optimizer {
  private record Placed(Member member, Cell cell) {}

  private final Post post;
  private final Nib nib;
  private final Abstraction abstraction;
  private final HandoverLog log;

  Optimizer(Post post, Nib nib, Abstraction abstraction, HandoverLog log) {
    this.post = post;
    this.nib = nib;
    this.abstraction = abstraction;
    this.log = log;
  }

  /** The handover graph in the terms of the gigantic base stations that the parent knows. */
  CompletableFuture<Census> census() {
    return gather()
        .thenApply(
            parts ->
                new Census(
                    abstraction.offer().stations().stream()
                        .map(station -> merge(station, parts))
                        .toList()));
  }

  /**
   * Moves base stations between the children for as long as that gains anything. Only then do the
   * children take their turn, all at once.
   */
  CompletableFuture<Void> optimize(
      TreePeer management, Function<Member, CompletableFuture<?>> descend) {
    if (post.directory().children(post.name()).isEmpty()) {
      log.clear();
      return Async.done();
    }
    return gather()
        .thenCompose(
            cells ->
                Regrouping.best(groups(cells), bounds(cells))
                    .map(
                        shift ->
                            move(management, shift, cells)
                                .thenCompose(moved -> optimize(management, descend)))
                    .orElseGet(() -> Async.all(List.copyOf(nib.members()).stream().map(descend))));
  }

  private CompletableFuture<Void> move(
      TreePeer management, Regrouping.Shift shift, List<Placed> cells) {
    Station station =
        cells.stream()
            .map(placed -> placed.cell().station())
            .filter(each -> each.name().equals(shift.group()))
            .findFirst()
            .orElseThrow();
    Arc link =
        arcsOf(station).filter(arc -> nib.isAt(arc.to(), shift.to())).findFirst().orElseThrow();
    return management
        .call(new Move(link.from(), link.to()))
        .thenRun(
            () ->
                post.note(
                    "regrouping",
                    json -> {
                      json.writeStringField("stations", station.name());
                      json.writeStringField("from", shift.from());
                      json.writeStringField("to", shift.to());
                      json.writeNumberField("gain", (long) shift.gain());
                    }));
  }

  private CompletableFuture<List<Placed>> gather() {
    List<Placed> cells = new ArrayList<>();
    return Async.all(
            List.copyOf(nib.members()).stream()
                .map(
                    member ->
                        cellsOf(member)
                            .thenAccept(
                                found ->
                                    found.forEach(cell -> cells.add(new Placed(member, cell))))))
        .thenApply(
            done ->
                cells.stream()
                    .sorted(Comparator.comparing(placed -> placed.cell().station().name()))
                    .toList());
  }

  private CompletableFuture<List<Cell>> cellsOf(Member member) {
    if (member.fabric() == null) {
      return CompletableFuture.completedFuture(
          member.offer().stations().stream()
              .map(station -> log.cell(station, post.directory()))
              .toList());
    }
    return member.device() instanceof Child child
        ? child.peer().call(new Survey()).thenApply(census -> ((Census) census).cells())
        : Denied.unavailable("controller " + member.name() + " is away");
  }

  private Cell merge(Station whole, List<Placed> all) {
    Set<Long> ports = Set.copyOf(whole.ports());
    List<Placed> parts =
        all.stream()
            .filter(placed -> !Collections.disjoint(ports, placed.cell().station().ports()))
            .toList();
    Map<String, Long> loads = new HashMap<>();
    Map<Long, Long> handovers = new HashMap<>();
    for (Placed part : parts) {
      part.cell().loads().forEach((home, load) -> loads.merge(home, load, Long::sum));
      part.cell().handovers().forEach((to, count) -> handovers.merge(to, count, Long::sum));
    }
    handovers.keySet().removeAll(ports);
    boolean movable =
        !whole.trunks().isEmpty()
            && parts.size() == 1
            && parts.get(0).cell().movable()
            && staysConnectedWithout(parts.get(0));
    return new Cell(whole, movable, loads, handovers);
  }

  private boolean staysConnectedWithout(Placed leaving) {
    List<Long> cut = leaving.cell().station().trunks();
    UnionFind<String> parts =
        new UnionFind<>(nib.members().stream().map(Member::name).collect(Collectors.toSet()));
    nib.arcs().stream()
        .filter(arc -> !cut.contains(arc.from()) && !cut.contains(arc.to()))
        .forEach(arc -> parts.union(ownerOf(arc.from()), ownerOf(arc.to())));
    // A physical switch goes with its base stations, and is then a part by itself.
    return parts.numberOfSets() == (leaving.member().fabric() == null ? 2 : 1);
  }

  private List<Regrouping.Group> groups(List<Placed> cells) {
    Map<Long, String> groupOfPort = new HashMap<>();
    cells.forEach(
        placed ->
            placed
                .cell()
                .station()
                .ports()
                .forEach(port -> groupOfPort.put(port, placed.cell().station().name())));
    List<Regrouping.Group> groups = new ArrayList<>();
    for (Placed placed : cells) {
      Cell cell = placed.cell();
      Map<String, Double> handovers = new HashMap<>();
      cell.handovers()
          .forEach(
              (to, count) ->
                  handovers.merge(groupOfPort.getOrDefault(to, ""), (double) count, Double::sum));
      Set<String> targets =
          arcsOf(cell.station())
              .filter(any -> cell.movable())
              .map(arc -> ownerOf(arc.to()))
              .collect(Collectors.toSet());
      double load = cell.loads().values().stream().mapToDouble(Long::doubleValue).sum();
      groups.add(
          new Regrouping.Group(
              cell.station().name(), placed.member().name(), targets, load, handovers));
    }
    return groups;
  }

  /** Around the load that each child would have within its first borders. */
  private Map<String, Regrouping.Bounds> bounds(List<Placed> cells) {
    Map<String, Double> loads = new HashMap<>();
    nib.members().forEach(member -> loads.put(member.name(), 0.0));
    for (Placed placed : cells) {
      placed
          .cell()
          .loads()
          .forEach(
              (home, load) -> {
                String child =
                    post.directory().lineage(home).stream()
                        .filter(loads::containsKey)
                        .findFirst()
                        .orElse(placed.member().name());
                loads.merge(child, (double) load, Double::sum);
              });
    }
    return Maps.transformValues(
        loads, load -> Regrouping.Bounds.around(load, post.directory().layout().loadBounds()));
  }

  private Stream<Arc> arcsOf(Station station) {
    return station.trunks().stream().flatMap(port -> nib.arcFrom(port).stream());
  }

  private String ownerOf(long port) {
    return nib.memberAt(port).orElseThrow().name();
  }
}
