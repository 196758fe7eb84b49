package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Track;
import io.haulbed.orchestrator.scenario.Position;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The positions and radios that the generator and {@code nodes:} give to switches. */
final class Sites {
  private final Map<String, Site> byNode = new LinkedHashMap<>();
  private double defaultRange = Double.POSITIVE_INFINITY;

  /** What is null here keeps the value that the generator gave. */
  void put(
      String node, @Nullable Place place, @Nullable List<Integer> channels, Position position) {
    Site old = of(node);
    if (place != null || channels != null) {
      byNode.put(
          node,
          new Site(
              place == null ? old.place() : place,
              channels == null ? old.channels() : channels,
              position));
    }
  }

  Site of(String node) {
    return byNode.getOrDefault(node, new Site(null, List.of(), Position.NONE));
  }

  /** The nodes with both a position and radios. */
  List<String> findingTheirOwnLinks() {
    return byNode.keySet().stream().filter(node -> of(node).findsItsOwnLinks()).toList();
  }

  List<Integer> commonChannels(String a, String b) {
    return of(a).channels().stream().filter(of(b).channels()::contains).toList();
  }

  /** The tracks of the nodes with a position, if none moves. */
  Map<String, Track> standing() {
    Map<String, Track> tracks = new LinkedHashMap<>();
    byNode.forEach(
        (node, site) ->
            Optional.ofNullable(site.place())
                .ifPresent(place -> tracks.put(node, Track.standingAt(place))));
    return tracks;
  }

  double defaultRange() {
    return defaultRange;
  }

  void setDefaultRange(double metres) {
    defaultRange = metres;
  }
}
