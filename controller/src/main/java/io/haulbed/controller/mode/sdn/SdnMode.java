package io.haulbed.controller.mode.sdn;

import io.haulbed.controller.core.Network;
import io.haulbed.controller.routing.Detour;
import io.haulbed.controller.routing.FlowKey;
import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.routing.PathPolicy;
import io.haulbed.controller.routing.Paths;
import io.haulbed.controller.routing.Router;
import io.haulbed.controller.view.Topology;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Routes each pair of hosts over the fewest hops, and moves it only to a strictly shorter path. */
public final class SdnMode extends Router {
  public SdnMode(Network network) {
    this(network, null);
  }

  /** With a detour, flows that have no path take it; without, they are dropped. */
  public SdnMode(Network network, @Nullable Detour detour) {
    super(network, FlowKey.HOST_PAIR, fewestHops(network.topology()), detour);
  }

  private static PathPolicy fewestHops(Topology topology) {
    return (route, from, to, present) -> {
      List<Hop> best = Paths.shortest(topology, from, to);
      boolean stays = !present.isEmpty() && (best.isEmpty() || present.size() <= best.size());
      return new PathPolicy.Choice(stays ? present : best);
    };
  }
}
