package io.haulbed.controller.mode.softmow.leaf;

import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.mode.softmow.protocol.Offer.Egress;
import io.haulbed.controller.mode.softmow.protocol.Offer.Middlebox;
import io.haulbed.controller.mode.softmow.protocol.Offer.Station;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Describes a physical switch in the terms of a gigantic one. */
public final class PhysicalOffer {
  private PhysicalOffer() {}

  /** All the base stations at a switch are one group, and a port with no site is a trunk. */
  public static Offer of(Directory directory, Collection<Long> livePorts) {
    List<Long> trunks = new ArrayList<>();
    List<Long> stations = new ArrayList<>();
    List<Middlebox> middleboxes = new ArrayList<>();
    List<Egress> egress = new ArrayList<>();
    for (long port : livePorts) {
      WanLayout.Site site = directory.site(port).orElse(null);
      if (site == null) {
        trunks.add(port);
      } else if (site.type() != null) {
        middleboxes.add(
            new Middlebox(site.type(), List.of(port), directory.stated(port).bandwidth(), 0));
      } else if (site.routes().isEmpty()) {
        stations.add(port);
      } else {
        site.routes()
            .forEach(
                route ->
                    egress.add(
                        new Egress(
                            port,
                            Directory.prefix(route.prefix()),
                            new Cost(route.hops(), route.micros(), Cost.UNLIMITED))));
      }
    }
    String group = stations.stream().map(directory::siteName).collect(Collectors.joining(" "));
    return new Offer(
        trunks,
        stations.isEmpty() ? List.of() : List.of(new Station(group, stations, trunks)),
        middleboxes,
        egress,
        Set.of(),
        0);
  }
}
