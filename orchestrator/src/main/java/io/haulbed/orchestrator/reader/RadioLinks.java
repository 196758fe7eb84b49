package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.Position;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Derives radio links from positions, and checks the listed ones against the nodes' radios. */
final class RadioLinks {
  private final Network network;
  private final Sites sites;
  private final Terrain terrain;
  private final Problems problems;
  private final Map<Set<Radio>, String> linkNames = new HashMap<>();

  RadioLinks(Network network, Terrain terrain, Problems problems) {
    this.network = network;
    this.sites = network.sites();
    this.terrain = terrain;
    this.problems = problems;
  }

  /** Links each pair that is ever in range, on each common channel, unless a link joins it. */
  void derive(LinkBehaviour defaults) {
    List<String> nodes = sites.findingTheirOwnLinks();
    checkEffortOfDeriving(nodes);
    for (int i = 0; i < nodes.size(); i++) {
      String a = nodes.get(i);
      for (String b : nodes.subList(i + 1, nodes.size())) {
        if (network.linksBetween(a, b).isEmpty()) {
          sites.commonChannels(a, b).stream()
              .filter(channel -> terrain.everInRange(a, b, channel, Limits.RUN_TIME))
              .forEach(channel -> add(a, b, channel, defaults));
        }
      }
    }
  }

  /** Gives each radio link its channel, and names what cannot work. All links are known by now. */
  void check() {
    List<Link> links = network.links();
    if (!problems.succeeds(() -> checkEffortOfFollowing(links))) {
      network.linksFailed();
      return;
    }
    for (int i = 0; i < links.size(); i++) {
      int index = i;
      if (!problems.succeeds(() -> settle(index, links.get(index)))) {
        network.linksFailed();
      }
    }
    if (network.isComplete()) {
      checkNobodyIsAlone();
    }
  }

  /** Deriving measures from every step of every node to every radio. */
  private void checkEffortOfDeriving(List<String> nodes) {
    long steps = nodes.size();
    long radios = nodes.stream().mapToLong(node -> sites.of(node).channels().size()).sum();
    for (String node : nodes) {
      steps += terrain.steps(node, Limits.RUN_TIME);
      if (steps * radios > Limits.RADIO_DISTANCES) {
        throw sites
            .of(node)
            .position()
            .invalid(
                "there are too many radios and movements to work out their links;"
                    + " use fewer nodes or shorter moves, or list the links");
      }
    }
  }

  /** Following a link measures only between its own ends. */
  private void checkEffortOfFollowing(List<Link> links) {
    long steps = 0;
    for (Link link : links) {
      boolean isRadio = link.behaviour().channel() != null || link.behaviour().hasRadioValues();
      if (isRadio && terrain.places(link.a(), link.b())) {
        steps +=
            terrain.steps(link.a(), Limits.RUN_TIME) + terrain.steps(link.b(), Limits.RUN_TIME);
      }
      if (steps > Limits.RADIO_DISTANCES) {
        throw link.position()
            .invalid("there are too many movements to follow on these links; use shorter moves");
      }
    }
  }

  private void add(String a, String b, int channel, LinkBehaviour defaults) {
    Position position = sites.of(b).position();
    if (network.linkCount() >= Limits.LINKS) {
      throw position.invalid(
          "the radios in range make more than the limit of "
              + Limits.LINKS
              + " links; set radio.range");
    }
    network.addLink(
        network.claimLinkName(a + "--" + b + "-ch" + channel),
        a,
        b,
        defaults.onChannel(channel),
        position);
  }

  private void settle(int index, Link link) {
    Integer given = link.behaviour().channel();
    if (given == null && !link.behaviour().hasRadioValues()) {
      return;
    }
    int channel = given == null ? firstCommonChannel(link) : given;
    for (String end : List.of(link.a(), link.b())) {
      List<Integer> channels = sites.of(end).channels();
      if (!channels.isEmpty() && !channels.contains(channel)) {
        throw link.position()
            .invalid(
                "link "
                    + link.name()
                    + " is on channel "
                    + channel
                    + ", but "
                    + describe(end)
                    + (haveNoCommonChannel(link)
                        ? "; " + link.a() + " and " + link.b() + " have no common channel"
                        : ""));
      }
    }
    if (terrain.places(link.a(), link.b())) {
      if (!terrain.everInRange(link.a(), link.b(), channel, Limits.RUN_TIME)) {
        throw link.position()
            .invalid(
                "link "
                    + link.name()
                    + " is out of range on channel "
                    + channel
                    + ": its ends are "
                    + metres(link.a(), link.b())
                    + " apart");
      }
      if (terrain.reception(link.a(), link.b(), channel, Duration.ZERO).isEmpty()) {
        network.outOfRangeAtStart(index);
      }
    }
    network.refineLink(index, LinkBehaviour.NONE.onChannel(channel), link.position());
    String twin =
        linkNames.putIfAbsent(
            Set.of(new Radio(link.a(), channel), new Radio(link.b(), channel)), link.name());
    if (twin != null) {
      problems.warn(
          link.position(),
          "links "
              + twin
              + " and "
              + link.name()
              + " join the same two radios on channel "
              + channel
              + ", so the second adds no capacity");
    }
  }

  private boolean haveNoCommonChannel(Link link) {
    return !sites.of(link.a()).channels().isEmpty()
        && !sites.of(link.b()).channels().isEmpty()
        && sites.commonChannels(link.a(), link.b()).isEmpty();
  }

  private int firstCommonChannel(Link link) {
    if (haveNoCommonChannel(link)) {
      throw link.position()
          .invalid(
              link.a()
                  + " and "
                  + link.b()
                  + " have no common channel: "
                  + describe(link.a())
                  + ", and "
                  + describe(link.b()));
    }
    return sites.commonChannels(link.a(), link.b()).stream()
        .findFirst()
        .orElseThrow(
            () ->
                link.position()
                    .invalid(
                        "link "
                            + link.name()
                            + " has 'phy-rate' or 'signal', so it needs a 'channel', such as channel: 36"));
  }

  /** Refuses a node that would get no radio link in a run of any length. */
  private void checkNobodyIsAlone() {
    List<String> nodes = sites.findingTheirOwnLinks();
    Map<String, Set<Integer>> linked = network.channelsInUse();
    for (String node : nodes) {
      Optional<String> nearest =
          nodes.stream()
              .filter(other -> !linked.containsKey(node) && !other.equals(node))
              .filter(other -> !sites.commonChannels(node, other).isEmpty())
              .min(
                  Comparator.comparingDouble(
                      other -> terrain.distance(node, other, Duration.ZERO)));
      boolean inRange =
          nearest.stream()
              .anyMatch(
                  other ->
                      sites.commonChannels(node, other).stream()
                          .anyMatch(
                              channel ->
                                  terrain.everInRange(node, other, channel, Limits.RUN_TIME)));
      // A node in range has no radio link only because the scenario lists its links itself.
      if (!linked.containsKey(node) && !inRange) {
        problems.add(
            sites.of(node).position(),
            nearest
                .map(
                    other ->
                        node
                            + " is out of everyone's range; the nearest node on its channels is "
                            + other
                            + ", "
                            + metres(node, other)
                            + " away")
                .orElse(
                    describe(node)
                        + ", so it has no common channel with any node that has a position"));
        network.linksFailed();
      }
    }
  }

  private String describe(String node) {
    return node + " has radios on " + sites.of(node).channels();
  }

  private String metres(String a, String b) {
    return Math.round(terrain.distance(a, b, Duration.ZERO)) + " m";
  }
}
