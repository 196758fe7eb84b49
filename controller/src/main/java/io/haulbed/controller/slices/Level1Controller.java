package io.haulbed.controller.slices;

import io.haulbed.openflow.slices.Mappings;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Connects areas: from each edge or inter-area node, it picks the first of the fewest tunnels to an
 * edge node.
 */
public final class Level1Controller {
  private final Set<Long> interAreaNodes;
  private final Map<Long, List<TunnelOffer>> endingAt = new HashMap<>();

  public Level1Controller(Set<Long> interAreaNodes, List<TunnelOffer> offers) {
    this.interAreaNodes = interAreaNodes;
    offers.forEach(
        offer ->
            endingAt.computeIfAbsent(offer.destination(), any -> new ArrayList<>()).add(offer));
  }

  /**
   * By the node that takes it. A tunnel that is not whole is a last resort: it may only be out of
   * sight.
   */
  Map<Long, Mappings.Entrance> tunnelsTowards(long edgeNode) {
    Map<Long, Mappings.Entrance> chosen = new LinkedHashMap<>();
    for (boolean onlyWhole : List.of(true, false)) {
      Deque<Long> queue = new ArrayDeque<>(List.of(edgeNode));
      chosen.keySet().stream().filter(interAreaNodes::contains).forEach(queue::add);
      while (!queue.isEmpty()) {
        for (TunnelOffer offer : endingAt.getOrDefault(queue.remove(), List.of())) {
          if ((offer.whole() || !onlyWhole)
              && offer.source() != edgeNode
              && chosen.putIfAbsent(offer.source(), offer.entrance()) == null
              && interAreaNodes.contains(offer.source())) {
            queue.add(offer.source());
          }
        }
      }
    }
    return chosen;
  }
}
