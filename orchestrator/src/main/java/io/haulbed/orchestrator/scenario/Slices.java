package io.haulbed.orchestrator.scenario;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The tenants and areas of mode {@code xhaul}, as the operator knows them.
 *
 * @param segments of every host, one for each of its interfaces
 * @param datapaths the hosts with several: tenants' virtual datapaths, which route between them
 * @param areas of every switch
 */
public record Slices(
    Map<String, List<Integer>> segments,
    List<String> datapaths,
    Map<String, List<String>> areas,
    List<List<String>> primaryPaths) {
  /** Where a lab keeps them for its controller. */
  public static final String FILE = "/run/slices.json";

  /** What MAC-in-MAC adds to a frame, and a tag of the tenant's own. */
  public static final int HEADER_BYTES = 50;

  public static final int DEFAULT_SEGMENT = 1;
  public static final String DEFAULT_AREA = "main";

  /**
   * How a host sends into a segment.
   *
   * @param port the number of its interface
   * @param gateway a virtual datapath; null if the host is in that segment itself
   */
  public record Step(int port, @Nullable String gateway) {}

  public List<Integer> segmentsOf(String host) {
    return requireNonNull(segments.get(host));
  }

  public List<String> areasOf(String node) {
    return requireNonNull(areas.get(node));
  }

  /** The way to each segment of a host's slice, nearest first. */
  public Map<Integer, Step> ways(String host) {
    Map<Integer, Step> ways = new LinkedHashMap<>();
    segmentsOf(host).forEach(segment -> ways.put(segment, new Step(ways.size(), null)));
    Deque<Integer> queue = new ArrayDeque<>(ways.keySet());
    while (!queue.isEmpty()) {
      int segment = queue.remove();
      Step known = requireNonNull(ways.get(segment));
      for (String datapath : datapaths) {
        if (segmentsOf(datapath).contains(segment)) {
          Step step = new Step(known.port(), requireNonNullElse(known.gateway(), datapath));
          segmentsOf(datapath).stream()
              .filter(next -> ways.putIfAbsent(next, step) == null)
              .forEach(queue::add);
        }
      }
    }
    return ways;
  }

  /** Empty if the two are in different slices. */
  public Optional<Step> step(String from, String to) {
    return ways(from).entrySet().stream()
        .filter(way -> segmentsOf(to).contains(way.getKey()))
        .map(Map.Entry::getValue)
        .findFirst();
  }

  /** The segments that virtual datapaths join to a host's own, in order. */
  public List<Integer> sliceOf(String host) {
    return ways(host).keySet().stream().sorted().toList();
  }
}
