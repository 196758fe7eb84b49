package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.convert.Draft.End;
import io.haulbed.orchestrator.convert.Draft.Link;
import io.haulbed.orchestrator.plan.Endpoint;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** Leaves out the links that Haulbed cannot have, and orders the rest so that ports stay. */
final class Wiring {
  private record Plug(int link, End end) {}

  private Wiring() {}

  static void fit(Draft draft) {
    List<Link> ordered = inPortOrder(allowed(draft));
    draft.links.clear();
    draft.links.addAll(ordered);
    Map<String, Integer> portsUsed = new HashMap<>();
    for (Link link : ordered) {
      for (End end : link.ends()) {
        int port = draft.isHost(end) ? 0 : portsUsed.merge(end.node(), 1, Integer::sum);
        String device = new Endpoint(end.node(), port).device();
        if (end.device() != null && !end.device().equals(device)) {
          draft.omissions.add(
              "interface names", end.node() + ":" + end.device() + " is now " + device);
        } else if (end.device() == null && !draft.isHost(end) && port != end.port()) {
          draft.omissions.add(
              "port numbers, which count from 1 in the order of the links",
              end.node() + ":" + end.port() + " is now " + port);
        }
      }
    }
  }

  private static List<Link> allowed(Draft draft) {
    List<Link> links = new ArrayList<>();
    for (Link link : draft.links) {
      if (link.a().node().equals(link.b().node())) {
        draft.omissions.add("links from a node to itself", link.label());
      } else {
        links.add(link);
      }
    }
    Set<Integer> surplus = new HashSet<>();
    for (List<Plug> plugs : plugsByNode(links)) {
      if (draft.isHost(plugs.get(0).end())) {
        plugs.stream().skip(1).forEach(plug -> surplus.add(plug.link()));
      }
    }
    List<Link> kept = new ArrayList<>();
    for (int i = 0; i < links.size(); i++) {
      if (surplus.contains(i)) {
        draft.omissions.add(
            "further links of multi-homed hosts, as a host has one link", links.get(i).label());
      } else {
        kept.add(links.get(i));
      }
    }
    return kept;
  }

  /** A topological sort that keeps the source's order where it can, and cuts through cycles. */
  private static List<Link> inPortOrder(List<Link> links) {
    int[] waitsFor = new int[links.size()];
    Map<Integer, List<Integer>> followers = new HashMap<>();
    for (List<Plug> plugs : plugsByNode(links)) {
      for (int i = 1; i < plugs.size(); i++) {
        int link = plugs.get(i).link();
        followers.computeIfAbsent(plugs.get(i - 1).link(), unused -> new ArrayList<>()).add(link);
        waitsFor[link]++;
      }
    }
    TreeSet<Integer> ready = new TreeSet<>();
    TreeSet<Integer> blocked = new TreeSet<>();
    for (int i = 0; i < links.size(); i++) {
      (waitsFor[i] == 0 ? ready : blocked).add(i);
    }
    List<Link> ordered = new ArrayList<>();
    while (ordered.size() < links.size()) {
      int next = Objects.requireNonNull((ready.isEmpty() ? blocked : ready).pollFirst());
      ordered.add(links.get(next));
      for (int follower : followers.getOrDefault(next, List.of())) {
        if (--waitsFor[follower] == 0 && blocked.remove(follower)) {
          ready.add(follower);
        }
      }
    }
    return ordered;
  }

  /** Each node's link ends, by rising port. */
  private static List<List<Plug>> plugsByNode(List<Link> links) {
    Map<String, List<Plug>> plugs = new HashMap<>();
    for (int i = 0; i < links.size(); i++) {
      for (End end : links.get(i).ends()) {
        plugs.computeIfAbsent(end.node(), unused -> new ArrayList<>()).add(new Plug(i, end));
      }
    }
    plugs.values().forEach(list -> list.sort(Comparator.comparingInt(plug -> plug.end().port())));
    return List.copyOf(plugs.values());
  }
}
