package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.view.Host;
import io.haulbed.controller.view.SwitchPort;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.projectfloodlight.openflow.types.IPv4Address;

/** Finds the port behind which an address is. A cell or a core may never have sent a frame. */
final class Locator {
  private final Network network;
  private final Map<IPv4Address, CompletableFuture<Optional<SwitchPort>>> searches =
      new HashMap<>();

  Locator(Network network) {
    this.network = network;
  }

  Optional<SwitchPort> known(IPv4Address address) {
    return Optional.ofNullable(network.hosts().withIp(address)).map(Host::port);
  }

  /** Empty if no host answers within a second. */
  CompletableFuture<Optional<SwitchPort>> find(IPv4Address address) {
    if (known(address).isPresent() || network.topology().switches().isEmpty()) {
      return CompletableFuture.completedFuture(known(address));
    }
    return searches.computeIfAbsent(address, this::search);
  }

  /** Called when a host has shown itself, so that nobody waits for the search's next probe. */
  void hostFound() {
    List.copyOf(searches.keySet()).stream()
        .filter(address -> known(address).isPresent())
        .forEach(this::end);
  }

  private CompletableFuture<Optional<SwitchPort>> search(IPv4Address address) {
    CompletableFuture<Optional<SwitchPort>> search = new CompletableFuture<>();
    Set<Long> probed = new HashSet<>();
    for (long dpid : network.topology().switches()) {
      if (!probed.contains(dpid)) {
        probed.addAll(network.topology().reachableFrom(dpid));
        // No port has number 0, so none is left out.
        network
            .hostSearch()
            .find(
                address,
                new SwitchPort(dpid, 0),
                () -> known(address).isPresent(),
                () -> {
                  if (!search.isDone()) {
                    end(address);
                  }
                });
      }
    }
    return search;
  }

  private void end(IPv4Address address) {
    Optional.ofNullable(searches.remove(address))
        .ifPresent(search -> search.complete(known(address)));
  }
}
