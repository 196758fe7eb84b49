package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNullElse;

import com.google.common.primitives.Longs;
import io.haulbed.controller.tunnels.Capacity;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.Slices;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The segments and areas that {@code nodes:} gives, and the addresses that hosts share. */
final class Tenancy {
  /** An address that a host has, like an earlier one in another segment. */
  record Repeat(String key, String address, String host, List<String> earlier, Position position) {}

  private final Map<String, List<Integer>> segments = new LinkedHashMap<>();
  private final Map<String, List<String>> areas = new HashMap<>();
  private final Map<String, Position> positions = new LinkedHashMap<>();
  private final Map<String, List<String>> owners = new HashMap<>();
  private final List<Repeat> repeats = new ArrayList<>();
  private boolean failed;

  void read(String node, Fields fields) {
    List<Integer> own = fields.optional("segment", value -> distinct(value, Tenancy::segment));
    List<String> within = fields.optional("area", value -> distinct(value, Values::safeName));
    failed |=
        (own == null && fields.mentions("segment")) || (within == null && fields.mentions("area"));
    if (own != null) {
      segments.put(node, own);
      positions.put(node, fields.position("segment"));
    }
    if (within != null) {
      areas.put(node, within);
      positions.put(node, fields.position("area"));
    }
  }

  /**
   * Refuses an address that is taken in one of the node's segments. Switches count as being in one.
   */
  void claim(Fields fields, String key, @Nullable Object address, String node, Problems problems) {
    if (address == null) {
      return;
    }
    List<String> earlier = owners.computeIfAbsent(key + " " + address, any -> new ArrayList<>());
    for (String owner : earlier) {
      Optional<Integer> shared =
          segmentsOf(node).stream().filter(segmentsOf(owner)::contains).findFirst();
      if (shared.isPresent() && !failed) {
        String where =
            segments.containsKey(node) || segments.containsKey(owner)
                ? ", and " + node + " is in its segment " + shared.get()
                : "";
        problems.add(
            fields.position(key), key + ": " + address + " is already given to " + owner + where);
        return;
      }
    }
    if (!earlier.isEmpty()) {
      repeats.add(
          new Repeat(key, address.toString(), node, List.copyOf(earlier), fields.position(key)));
    }
    earlier.add(node);
  }

  List<Integer> segmentsOf(String host) {
    return segments.getOrDefault(host, List.of(Slices.DEFAULT_SEGMENT));
  }

  List<String> areasOf(String node) {
    return areas.getOrDefault(node, List.of(Slices.DEFAULT_AREA));
  }

  List<String> datapaths() {
    return segments.keySet().stream().filter(host -> segmentsOf(host).size() > 1).toList();
  }

  /** Where each node that has a segment or an area names it. */
  Map<String, Position> positions() {
    return positions;
  }

  List<Repeat> repeats() {
    return repeats;
  }

  /** Whether a value could not be read, so that checks would only mislead. */
  boolean failed() {
    return failed;
  }

  private static int segment(Value value) {
    if (value instanceof Value.Scalar number
        && requireNonNullElse(Longs.tryParse(number.text()), 0L) > Capacity.SEGMENTS) {
      throw value.invalid(
          "the header's tag can number segments from 1 to "
              + Capacity.SEGMENTS
              + ", not "
              + number.text());
    }
    return Values.integer(value, 1, Capacity.SEGMENTS);
  }

  private static <T> List<T> distinct(Value value, Function<Value, T> reader) {
    List<T> items = Values.oneOrMore(value).stream().map(reader).toList();
    if (items.isEmpty() || Set.copyOf(items).size() < items.size()) {
      throw value.invalid("the list must have at least one entry, and none twice");
    }
    return items;
  }
}
