package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.UniqueNames;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jgrapht.alg.util.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * The nodes and links read so far, and the look-ups that other sections make in them. It knows
 * which parts failed to read, so that a reference to one of those is not a second error.
 */
final class Network {
  private static final Pattern GENERATED_NAME =
      Pattern.compile("core|server|[sh]\\d+(--([sh]\\d+|core)(-(ch)?\\d+)?)?");

  private final Map<String, Node> nodes = new LinkedHashMap<>();
  private final List<Link> links = new ArrayList<>();
  private final Map<String, Integer> linkIndexes = new LinkedHashMap<>();
  private final Map<List<String>, List<LinkReference>> linksByEnds = new HashMap<>();
  private final Map<String, Link> hostLinks = new HashMap<>();
  private final UniqueNames linkNames = new UniqueNames();
  private final UnionFind<String> parts = new UnionFind<>(Set.of());
  private final Set<String> doubtfulNodes = new HashSet<>();
  private final Set<String> doubtfulLinkWords = new HashSet<>();
  private final Sites sites = new Sites();
  private final Tenancy tenancy = new Tenancy();
  private final BitSet outOfRange = new BitSet();
  private boolean topologyFailed;
  private boolean nodesFailed;
  private boolean linksFailed;

  List<Node> nodes() {
    return List.copyOf(nodes.values());
  }

  List<Link> links() {
    return List.copyOf(links);
  }

  Set<String> nodeNames() {
    return Collections.unmodifiableSet(nodes.keySet());
  }

  Sites sites() {
    return sites;
  }

  Tenancy tenancy() {
    return tenancy;
  }

  Link link(LinkReference reference) {
    return links.get(reference.index());
  }

  /** The channels of each node that has a radio link. */
  Map<String, Set<Integer>> channelsInUse() {
    Map<String, Set<Integer>> channels = new HashMap<>();
    for (Link link : links) {
      Integer channel = link.behaviour().channel();
      if (channel != null) {
        Stream.of(link.a(), link.b())
            .forEach(end -> channels.computeIfAbsent(end, any -> new TreeSet<>()).add(channel));
      }
    }
    return channels;
  }

  void outOfRangeAtStart(int link) {
    outOfRange.set(link);
  }

  /** The parts that the network has before any node has moved. */
  UnionFind<String> partsAtStart() {
    UnionFind<String> joined = new UnionFind<>(nodes.keySet());
    for (int i = outOfRange.nextClearBit(0); i < links.size(); i = outOfRange.nextClearBit(i + 1)) {
      joined.union(links.get(i).a(), links.get(i).b());
    }
    return joined;
  }

  /** A free name for a link, numbered if need be. */
  String claimLinkName(String wanted) {
    return linkNames.claim(wanted);
  }

  int linkCount() {
    return links.size();
  }

  /** Adds a node, or replaces the one of its name. */
  void put(Node node) {
    if (nodes.put(node.name(), node) == null) {
      parts.addElement(node.name());
    }
  }

  /** Keeps a name that the user gave from being made up for another link. */
  void reserveLinkName(String name) {
    linkNames.reserve(name);
  }

  /** Adds a link between two known nodes. With no name it is named after them. */
  Link addLink(
      @Nullable String name, String a, String b, LinkBehaviour behaviour, Position position) {
    Link link =
        new Link(name == null ? linkNames.claim(a + "--" + b) : name, a, b, behaviour, position);
    linkIndexes.put(link.name(), links.size());
    linksByEnds
        .computeIfAbsent(List.of(a, b), unused -> new ArrayList<>())
        .add(new LinkReference(links.size(), false));
    linksByEnds
        .computeIfAbsent(List.of(b, a), unused -> new ArrayList<>())
        .add(new LinkReference(links.size(), true));
    Stream.of(a, b)
        .filter(end -> !isSwitch(end))
        .forEach(host -> hostLinks.putIfAbsent(host, link));
    parts.union(a, b);
    links.add(link);
    return link;
  }

  /** Gives a host a further link, with the values of its first. */
  void addHostLink(String host, String edgeNode) {
    Link first =
        links.get(requireNonNull(linkIndexes.get(requireNonNull(hostLinks.get(host)).name())));
    // The ends keep their order, since values can differ by direction.
    boolean hostFirst = first.a().equals(host);
    addLink(
        null,
        hostFirst ? host : edgeNode,
        hostFirst ? edgeNode : host,
        first.behaviour(),
        first.position());
  }

  void refineLink(int index, LinkBehaviour higher, Position position) {
    Link old = links.get(index);
    links.set(
        index, new Link(old.name(), old.a(), old.b(), old.behaviour().then(higher), position));
  }

  void topologyFailed() {
    topologyFailed = true;
  }

  void nodesFailed() {
    nodesFailed = true;
  }

  void linksFailed() {
    linksFailed = true;
  }

  void nodeFailed(String name) {
    doubtfulNodes.add(name);
  }

  /** Notes a link that could not be read, by its name and ends as far as they are known. */
  void linkFailed(List<String> words) {
    linksFailed |= words.isEmpty();
    doubtfulLinkWords.addAll(words);
  }

  /** Whether every node and link was read, so that a gap in the graph is the user's own. */
  boolean isComplete() {
    return !topologyFailed
        && !nodesFailed
        && !linksFailed
        && doubtfulNodes.isEmpty()
        && doubtfulLinkWords.isEmpty();
  }

  /** Whether a generator that failed might have made this node or link. */
  boolean mightBeGenerated(String name) {
    return topologyFailed && GENERATED_NAME.matcher(name).matches();
  }

  @Nullable Node find(String name) {
    return nodes.get(name);
  }

  @Nullable Link linkOfHost(String host) {
    return hostLinks.get(host);
  }

  /** The switch that a host starts at, if it is at one. */
  @Nullable String switchOf(String host) {
    Link link = hostLinks.get(host);
    return link == null
        ? null
        : Stream.of(link.a(), link.b()).filter(this::isSwitch).findFirst().orElse(null);
  }

  boolean hasLink(String name) {
    return linkIndexes.containsKey(name);
  }

  boolean isSwitch(String name) {
    return nodes.get(name) instanceof Node.Switch;
  }

  boolean areConnected(String a, String b) {
    return parts.inSameSet(a, b);
  }

  int partCount() {
    return parts.numberOfSets();
  }

  List<LinkReference> linksBetween(String a, String b) {
    return Collections.unmodifiableList(linksByEnds.getOrDefault(List.of(a, b), List.of()));
  }

  List<LinkReference> linksBetweenSwitches() {
    return IntStream.range(0, links.size())
        .filter(i -> isSwitch(links.get(i).a()) && isSwitch(links.get(i).b()))
        .mapToObj(i -> new LinkReference(i, false))
        .toList();
  }

  /** The node that a value names. */
  Node node(Value value) {
    String name = Values.text(value, "the name of a node");
    Node node = nodes.get(name);
    if (node != null) {
      return node;
    }
    if (nodesFailed || doubtfulNodes.contains(name) || mightBeGenerated(name)) {
      throw Problems.alreadyReported();
    }
    throw value.invalid("unknown node " + quote(name) + Suggestions.hint(name, nodes.keySet()));
  }

  /** The name of the host that a value names. The reason ends the message if it is a switch. */
  String host(Value value, String reason) {
    String name = node(value).name();
    if (isSwitch(name)) {
      throw value.invalid(name + " is a switch, and " + reason);
    }
    return name;
  }

  /** The two nodes that a value names. Both are checked before either is refused. */
  List<String> ends(Value value, Problems problems) {
    if (!(value instanceof Value.Sequence pair) || pair.items().size() != 2) {
      throw Values.unexpected(value, "two nodes such as [s1, s2]");
    }
    Node a = problems.attempt(() -> node(pair.items().get(0)));
    Node b = problems.attempt(() -> node(pair.items().get(1)));
    return List.of(Problems.need(a).name(), Problems.need(b).name());
  }

  /** The link that a value names, or all the links between the two nodes that it names. */
  List<LinkReference> links(Value value, Problems problems) {
    if (!(value instanceof Value.Sequence)) {
      return List.of(
          new LinkReference(
              linkNamed(value, "; write two nodes such as [s1, s2], or the name of a link"),
              false));
    }
    List<String> ends = ends(value, problems);
    List<LinkReference> between = linksBetween(ends.get(0), ends.get(1));
    if (!between.isEmpty()) {
      return between;
    }
    throw linksFailed || ends.stream().anyMatch(doubtfulLinkWords::contains)
        ? Problems.alreadyReported()
        : value.invalid("there is no link between " + ends.get(0) + " and " + ends.get(1));
  }

  /** The index of the link of a name. The advice ends the message if no name is near. */
  int linkNamed(Value value, String advice) {
    String name = Values.text(value, "two nodes such as [s1, s2], or the name of a link");
    Integer index = linkIndexes.get(name);
    if (index != null) {
      return index;
    }
    List<String> ends = List.of(name.split("--", 2));
    if (linksFailed
        || mightBeGenerated(name)
        || doubtfulLinkWords.contains(name)
        || ends.stream().anyMatch(doubtfulLinkWords::contains)) {
      throw Problems.alreadyReported();
    }
    List<LinkReference> between =
        ends.size() == 2 ? linksBetween(ends.get(0), ends.get(1)) : List.of();
    Optional<String> meant =
        between.isEmpty()
            ? Suggestions.nearest(name, linkIndexes.keySet())
            : Optional.of(links.get(between.get(0).index()).name());
    throw value.invalid(
        "there is no link named "
            + quote(name)
            + meant.map(Suggestions::didYouMean).orElse(advice));
  }
}
