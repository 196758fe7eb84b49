package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.topology.StreetGrid;
import io.haulbed.orchestrator.reader.topology.SwitchGraph;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Position;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;

/** Reads {@code topology.street-grid}. It places the switches; the radio model links them. */
final class StreetGridReader {
  private static final String CORE = "core";
  private static final String SERVER = "server";
  private static final int MAX_SITES = 1000;

  /**
   * The paper's 90 m of coverage round sites 100 m apart: two sites link where their discs meet.
   */
  private static final double RANGE_IN_SPACINGS = 1.8;

  private final List<Place> places;
  private final double spacing;
  private final List<Integer> channels;
  private final List<Integer> gateways;
  private final Position position;

  StreetGridReader(Value value, Random random, Problems problems) {
    Fields fields = Fields.of(value, Section.STREET_GRID, problems);
    fields.require("switches");
    position = value.position();
    spacing = fields.optional("spacing", RadioUnits::distance, 100.0);
    channels = fields.optional("radios", RadioUnits::channels, List.of(36, 48));
    int count =
        Problems.need(fields.optional("switches", number -> Values.integer(number, 2, MAX_SITES)));
    places = StreetGrid.sites(count, spacing, random);
    List<Integer> shuffled = new ArrayList<>(IntStream.rangeClosed(1, count).boxed().toList());
    Collections.shuffle(shuffled, random);
    int wanted = fields.optional("gateways", number -> Values.integer(number, 0, count), 2);
    gateways = shuffled.stream().limit(wanted).sorted().toList();
  }

  SwitchGraph graph() {
    return new SwitchGraph(places.size(), List.of(), Map.of(), List.of());
  }

  /** Gives the graph's switches their places and radios, and wires the gateways to a core. */
  void complete(Network network, LinkBehaviour defaults) {
    network.sites().setDefaultRange(RANGE_IN_SPACINGS * spacing);
    for (int i = 0; i < places.size(); i++) {
      network.sites().put("s" + (i + 1), places.get(i), channels, position);
    }
    if (!gateways.isEmpty()) {
      network.put(new Node.Switch(CORE, null, null));
      network.put(new Node.Host(SERVER, null, null));
      network.addLink(null, SERVER, CORE, LinkBehaviour.NONE, position);
      gateways.forEach(
          site -> network.addLink(null, "s" + site, CORE, defaults.withoutRadio(), position));
    }
  }
}
