package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Description;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Describes a controller for {@code GET /regions}. */
final class Portrait {
  private Portrait() {}

  static Description of(Post post, Nib nib, Offer offer, RuleTable table, int bearers) {
    Directory directory = post.directory();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("level", directory.level(post.name()));
    facts.put("switches", nib.members().stream().map(Nib.Member::name).toList());
    facts.put(
        "links",
        nib.arcs().stream()
            .filter(arc -> arc.from() < arc.to())
            .map(arc -> List.of(port(directory, arc.from()), port(directory, arc.to())))
            .toList());
    facts.put("exposed_ports", offer.trunks().stream().map(port -> port(directory, port)).toList());
    facts.put(
        "base_stations",
        offer.stations().stream()
            .map(
                station ->
                    Map.of(
                        "border",
                        !station.trunks().isEmpty(),
                        "members",
                        names(directory, station.ports())))
            .toList());
    facts.put(
        "middleboxes",
        offer.middleboxes().stream()
            .map(
                box -> {
                  Map<String, Object> shown =
                      new TreeMap<>(
                          Map.of(
                              "type",
                              box.type(),
                              "members",
                              names(directory, box.ports()),
                              "used_bps",
                              box.used()));
                  if (box.capacity() != Cost.UNLIMITED) {
                    shown.put("capacity_bps", box.capacity());
                  }
                  return shown;
                })
            .toList());
    facts.put("bearers", bearers);
    facts.put("rules", table.size());
    facts.put("paths", table.pathCount());
    return new Description(facts);
  }

  private static List<String> names(Directory directory, List<Long> ports) {
    return ports.stream().map(directory::siteName).toList();
  }

  private static String port(Directory directory, long port) {
    return Long.toUnsignedString(directory.dpid(port)) + ":" + Directory.number(port);
  }
}
