package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.allocation.Allocator;
import io.haulbed.controller.allocation.PathPair;
import io.haulbed.controller.allocation.Policy;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mesh.MeshModel;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Traffic;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.telemetry.Telemetry;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** The tunnels, and the steps that set-up, repair and reallocation share. */
final class Backhaul {
  final Network network;
  final Telemetry telemetry;
  final Loads loads;
  final Installer installer;
  final Map<Tunnel.Key, Tunnel> tunnels = new LinkedHashMap<>();

  private final MeshView view;
  private final Policy policy;
  private @Nullable PathSearch search;
  private @Nullable Allocator allocator;
  private int made;

  Backhaul(Network network, Telemetry telemetry, SodaliteFlags flags) {
    this.network = network;
    this.telemetry = telemetry;
    view = new MeshView(network.topology(), telemetry, flags::search, network.scheduler()::nanos);
    policy = flags.policy();
    loads = new Loads(view, telemetry, tunnels.values(), flags.assumedRate);
    installer = new Installer(network);
  }

  Tunnel add(Tunnel.Key key, Tunnel.Purpose purpose) {
    Tunnel tunnel = new Tunnel(key, ++made, purpose, network.scheduler().nanos());
    tunnels.put(key, tunnel);
    return tunnel;
  }

  CompletableFuture<Boolean> remove(Tunnel tunnel, Signalling signalling) {
    loads.expect(tunnel, Tunnel.Load.NONE);
    tunnels.remove(tunnel.key);
    return installer.remove(tunnel.key, signalling);
  }

  Allocator allocator() {
    if (allocator == null || !view.search().equals(search)) {
      search = view.search();
      allocator = new Allocator(policy, search);
    }
    return allocator;
  }

  MeshModel model() {
    return view.search().model();
  }

  boolean connects(SwitchPort from, SwitchPort to) {
    return network.topology().shortestPath(from.dpid(), to.dpid()).isPresent();
  }

  /** The policy's choice for a tunnel, whose own load is not held against it. */
  Optional<Layout> allocate(Tunnel tunnel, SwitchPort from, SwitchPort to) {
    if (!connects(from, to)) {
      return Optional.empty();
    }
    Tunnel.Load own = tunnel.expected;
    Traffic traffic = loads.trafficOf(tunnel);
    loads.expect(tunnel, Tunnel.Load.NONE);
    Optional<PathPair> paths = allocator().allocate(from.dpid(), to.dpid(), traffic, loads.state());
    loads.expect(tunnel, own);
    return paths.map(pair -> layout(from, pair, to));
  }

  Layout layout(SwitchPort from, PathPair paths, SwitchPort to) {
    return Layout.of(
        from,
        view.links(paths.main()),
        paths.backup() == null ? List.of() : view.links(paths.backup()),
        to);
  }

  /** Empty if one of the links is gone. */
  Optional<MeshPath> inModel(SwitchPort from, List<Link> links) {
    return links.stream().allMatch(link -> link.equals(network.topology().linkFrom(link.source())))
        ? view.search()
            .model()
            .path(from.dpid(), links.stream().mapToInt(link -> link.source().number()).toArray())
        : Optional.empty();
  }

  /** Installs a layout, and journals the decision once the switches have confirmed it. */
  CompletableFuture<Boolean> move(
      Tunnel tunnel, Layout layout, String policyName, String reason, Signalling signalling) {
    Layout old = tunnel.layout;
    loads.expect(tunnel, new Tunnel.Load(layout.main(), loads.trafficOf(tunnel)));
    tunnel.layout = layout;
    tunnel.broken = false;
    return installer
        .install(tunnel, layout, signalling)
        .thenApply(
            confirmed -> {
              if (confirmed) {
                network
                    .journal()
                    .decision(
                        policyName,
                        old != null && !old.main().equals(layout.main()),
                        reason,
                        json -> {
                          Journal.writeIp(json, "src_ip", tunnel.purpose.sender());
                          Journal.writeIp(json, "dst_ip", tunnel.key.receiver());
                          json.writeStringField("protocol", "gtp-u");
                          json.writeNumberField("teid", tunnel.key.teid());
                          view.writePath(json, "", layout.mainHops());
                          view.writePath(json, "backup_", layout.backupHops());
                          view.writePath(json, "old_", old == null ? List.of() : old.mainHops());
                        });
              } else {
                tunnel.broken |= layout.equals(tunnel.layout);
              }
              return confirmed;
            });
  }
}
