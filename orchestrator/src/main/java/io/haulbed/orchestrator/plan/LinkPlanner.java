package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.radio.Reception;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.scenario.CellularWan;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.scenario.Slices;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Gives each link its ports, and the values that it starts with. */
final class LinkPlanner {
  /** For a radio link with no positions: 802.11n's best on one stream of 20 MHz, close by. */
  private static final Reception UNPLACED = new Reception(-50, 65_000_000);

  private LinkPlanner() {}

  static List<PlannedLink> plan(Scenario scenario) {
    Map<String, Integer> lastPort = new HashMap<>();
    for (Node node : scenario.nodes()) {
      lastPort.put(node.name(), node instanceof Node.Host ? -1 : 0);
    }
    Optional<Slices> slices = scenario.control().slices();
    Terrain terrain = scenario.radios().terrain();
    Set<String> labelled = scenario.control().wan().map(CellularWan::switches).orElse(Set.of());
    List<PlannedLink> links = new ArrayList<>();
    for (Link link : scenario.links()) {
      Integer channel = link.behaviour().channel();
      Optional<Reception> reception =
          channel != null && terrain.places(link.a(), link.b())
              ? terrain.reception(link.a(), link.b(), channel, Duration.ZERO)
              : Optional.of(UNPLACED);
      Impairment bare =
          channel == null
              ? Impairment.NONE
              : ImpairmentChange.of(reception.orElse(UNPLACED)).applyTo(Impairment.NONE);
      LinkChange values = link.behaviour().start();
      Endpoint a = new Endpoint(link.a(), lastPort.merge(link.a(), 1, Integer::sum));
      Endpoint b = new Endpoint(link.b(), lastPort.merge(link.b(), 1, Integer::sum));
      boolean tunnelled =
          slices
              .filter(all -> all.areas().containsKey(link.a()) && all.areas().containsKey(link.b()))
              .isPresent();
      links.add(
          new PlannedLink(
              links.size(),
              link.name(),
              a,
              b,
              values.forward().applyTo(bare),
              values.reverse().applyTo(bare),
              channel,
              reception.isPresent()
                  && slices.filter(all -> isSpare(a, all) || isSpare(b, all)).isEmpty(),
              tunnelled
                  ? Slices.HEADER_BYTES
                  : labelled.containsAll(List.of(link.a(), link.b()))
                      ? CellularWan.LABEL_BYTES
                      : 0));
    }
    return List.copyOf(links);
  }

  /** A host's ports beyond those of its segments wait for a migration. */
  private static boolean isSpare(Endpoint end, Slices slices) {
    return slices.segments().containsKey(end.node())
        && end.port() >= slices.segmentsOf(end.node()).size();
  }
}
