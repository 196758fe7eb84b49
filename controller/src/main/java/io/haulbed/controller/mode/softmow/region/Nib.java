package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.Fabric;
import io.haulbed.controller.wan.PortGraph;
import io.haulbed.controller.wan.PortGraph.Arc;
import io.haulbed.controller.wan.PortGraph.Box;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The network information base: one controller's switches, links and reservations (section 4). */
final class Nib {
  /**
   * A switch.
   *
   * @param device null while a child is away; its region goes on forwarding
   * @param fabric null for a physical switch
   */
  record Member(String name, @Nullable Device device, Offer offer, @Nullable Fabric fabric) {}

  private final Directory directory;
  private final Runnable onBandwidth;
  private final Map<String, Member> members = new TreeMap<>();
  private final Map<Long, Member> byPort = new HashMap<>();
  private final Map<Long, Arc> arcs = new TreeMap<>();
  private final Map<Long, Long> reserved = new HashMap<>();
  private @Nullable PortGraph graph;

  Nib(Directory directory, Runnable onBandwidth) {
    this.directory = directory;
    this.onBandwidth = onBandwidth;
  }

  Collection<Member> members() {
    return members.values();
  }

  Optional<Member> member(String name) {
    return Optional.ofNullable(members.get(name));
  }

  Optional<Member> memberAt(long port) {
    return Optional.ofNullable(byPort.get(port));
  }

  boolean isAt(long port, String name) {
    Member member = byPort.get(port);
    return member != null && member.name().equals(name);
  }

  void put(Member member) {
    members.put(member.name(), member);
    index();
  }

  void remove(String name) {
    members.remove(name);
    index();
  }

  /** Sends a switch a command, which fails if the switch is not there. */
  CompletableFuture<?> command(String name, Function<Device, CompletableFuture<?>> command) {
    Device device = member(name).map(Member::device).orElse(null);
    return device == null
        ? Denied.unavailable("switch " + name + " is not connected")
        : command.apply(device);
  }

  Collection<Arc> arcs() {
    return arcs.values();
  }

  Optional<Arc> arcFrom(long port) {
    return Optional.ofNullable(arcs.get(port));
  }

  void add(Arc arc) {
    arcs.put(arc.from(), arc);
    graph = null;
  }

  void remove(Arc arc) {
    arcs.remove(arc.from());
    graph = null;
  }

  /** Both directions count as one. */
  int links() {
    return arcs.size() / 2;
  }

  /** Books bandwidth on what leaves a port. A negative amount frees it. */
  void reserve(long port, long bitsPerSecond) {
    if (bitsPerSecond != 0) {
      reserved.merge(port, bitsPerSecond, Long::sum);
      graph = null;
      onBandwidth.run();
    }
  }

  long reserved(long port) {
    return reserved.getOrDefault(port, 0L);
  }

  /** What a middlebox has free. A child states it in its fabric, from the port to itself. */
  Cost room(long port) {
    Fabric fabric = memberAt(port).map(Member::fabric).orElse(null);
    return fabric == null
        ? outlet(port)
        : fabric.between(port, port).stream().findFirst().orElse(Cost.FREE);
  }

  private Cost outlet(long port) {
    return Cost.FREE.withBandwidth(directory.stated(port).bandwidth()).less(reserved(port));
  }

  PortGraph graph() {
    if (graph == null) {
      Map<Long, Cost> outlets = new HashMap<>();
      members().stream()
          .filter(member -> member.fabric() == null)
          .flatMap(member -> member.offer().sitePorts().stream())
          .forEach(port -> outlets.put(port, outlet(port)));
      graph =
          new PortGraph(
              members().stream()
                  .map(member -> new Box(member.name(), member.offer().ports(), member.fabric()))
                  .toList(),
              arcs().stream()
                  .map(arc -> new Arc(arc.from(), arc.to(), arc.cost().less(reserved(arc.from()))))
                  .toList(),
              outlets);
    }
    return graph;
  }

  private void index() {
    byPort.clear();
    members().forEach(member -> member.offer().ports().forEach(port -> byPort.put(port, member)));
    graph = null;
  }
}
