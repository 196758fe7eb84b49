package io.haulbed.orchestrator.report.graph;

import java.util.List;
import java.util.Objects;

/** A colour for each channel of a topology, none of which the report gives to a flow. */
record ChannelColours(List<Integer> channels) {
  static final String OUT_OF_RANGE = "#c9ced3";

  private static final List<String> COLOURS =
      List.of("#5b3fa8", "#7a7a1e", "#882255", "#22707a", "#8a5a2b", "#44506b");

  static ChannelColours of(Topology topology) {
    return new ChannelColours(
        topology.links().stream()
            .map(Topology.Link::radio)
            .filter(Objects::nonNull)
            .map(Topology.Radio::channel)
            .distinct()
            .sorted()
            .toList());
  }

  String colour(int channel) {
    return COLOURS.get(channels.indexOf(channel) % COLOURS.size());
  }
}
