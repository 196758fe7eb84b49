package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Bfd;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Slices;
import io.haulbed.orchestrator.scenario.XhaulControl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Reads the settings of mode {@code xhaul}. */
final class XhaulReader {
  private static final long USUAL_BFD_MILLIS = 100;

  /**
   * A large lab's switches share few cores. When all take new rules at once, a short interval would
   * raise false alarms.
   */
  private static final long BFD_MILLIS_PER_LINK = 4;

  private final Network network;
  private final Problems problems;
  private final Bfd bfd;
  private final List<List<String>> primaryPaths;

  XhaulReader(Fields fields, Network network, Problems problems) {
    this.network = network;
    this.problems = problems;
    bfd =
        new Bfd(
            fields.optional(
                "bfd-interval",
                value ->
                    Units.wholeMilliseconds(value, Duration.ofMillis(5), Duration.ofMinutes(1)),
                Duration.ofMillis(
                    Math.max(
                        Math.max(
                            USUAL_BFD_MILLIS,
                            BFD_MILLIS_PER_LINK * network.linksBetweenSwitches().size()),
                        longestDelayMillis(network)))),
            fields.optional("bfd-misses", value -> Values.integer(value, 1, 255), 3));
    primaryPaths = fields.optional("primary-paths", this::paths, List.of());
  }

  /** Links get their delays once BFD is up, and a step of two intervals would read as a break. */
  private static long longestDelayMillis(Network network) {
    return network.linksBetweenSwitches().stream()
        .map(link -> network.link(link).behaviour().start())
        .flatMap(values -> Stream.of(values.forward(), values.reverse()))
        .mapToLong(change -> change.applyTo(Impairment.NONE).delay().toMillis())
        .max()
        .orElse(0);
  }

  Control control(Discovery discovery, Channel channel) {
    Tenancy tenancy = network.tenancy();
    Map<String, List<Integer>> segments = new LinkedHashMap<>();
    Map<String, List<String>> areas = new LinkedHashMap<>();
    for (String node : network.nodeNames()) {
      if (network.isSwitch(node)) {
        areas.put(node, tenancy.areasOf(node));
      } else {
        segments.put(node, tenancy.segmentsOf(node));
      }
    }
    List<String> datapaths = tenancy.datapaths().stream().filter(segments::containsKey).toList();
    datapaths.forEach(this::addInterfaces);
    return new XhaulControl(
        discovery, channel, new Slices(segments, datapaths, areas, primaryPaths), bfd);
  }

  /** The link that the file gives is in the first segment, and each further one gets its like. */
  private void addInterfaces(String datapath) {
    String edgeNode = network.switchOf(datapath);
    if (edgeNode != null) {
      network.tenancy().segmentsOf(datapath).stream()
          .skip(1)
          .forEach(segment -> network.addHostLink(datapath, edgeNode));
    } else if (network.isComplete()) {
      problems.add(
          requireNonNull(network.tenancy().positions().get(datapath)),
          datapath + " joins segments, so it needs a link to a switch");
    }
  }

  private List<List<String>> paths(Value value) {
    Set<Set<String>> ends = new HashSet<>();
    List<List<String>> paths = new ArrayList<>();
    for (Value item : Values.list(value, "[[s1, s2, s3]]")) {
      List<String> path = path(item);
      if (!ends.add(Set.of(path.get(0), path.get(path.size() - 1)))) {
        throw item.invalid(
            "an earlier primary path also runs between "
                + path.get(0)
                + " and "
                + path.get(path.size() - 1));
      }
      paths.add(path);
    }
    return paths;
  }

  private List<String> path(Value value) {
    List<String> path =
        Values.list(value, "[s1, s2, s3]").stream().map(item -> network.node(item).name()).toList();
    if (path.size() < 2
        || Set.copyOf(path).size() < path.size()
        || !path.stream().allMatch(network::isSwitch)) {
      throw value.invalid("a primary path is two or more switches, each once");
    }
    for (int i = 1; i < path.size() && network.isComplete(); i++) {
      if (network.linksBetween(path.get(i - 1), path.get(i)).isEmpty()) {
        throw value.invalid("there is no link between " + path.get(i - 1) + " and " + path.get(i));
      }
    }
    return path;
  }
}
