package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.mode.softmow.protocol.Offer.Egress;
import io.haulbed.controller.mode.softmow.protocol.Offer.Middlebox;
import io.haulbed.controller.mode.softmow.protocol.Offer.Station;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Features;
import io.haulbed.controller.mode.softmow.protocol.TreePeer;
import io.haulbed.controller.mode.softmow.region.Nib.Member;
import io.haulbed.controller.wan.Fabric;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Shows the region to the parent as one gigantic switch: the paper's RecA (sections 3.1 to 3.3).
 */
final class Abstraction {
  private final Post post;
  private final Nib nib;
  private final LinkDiscovery discovery;
  private final RuleTable table;
  private final CompletableFuture<Void> accepted = new CompletableFuture<>();
  private @Nullable TreePeer parent;
  private Fabric toldFabric = new Fabric();
  private @Nullable Offer toldOffer;

  Abstraction(Post post, Nib nib, LinkDiscovery discovery, RuleTable table) {
    this.post = post;
    this.nib = nib;
    this.discovery = discovery;
    this.table = table;
  }

  void connect(@Nullable TreePeer peer) {
    parent = peer;
    toldFabric = new Fabric();
    toldOffer = null;
  }

  /** Completes once a parent that is itself at work has taken the switch. */
  CompletableFuture<Void> accepted() {
    return accepted;
  }

  CompletableFuture<TreeMessage> ask(TreeMessage request) {
    return parent == null
        ? Denied.unavailable("controller " + post.name() + " cannot reach its parent")
        : parent.call(request);
  }

  void tell(TreeMessage message) {
    if (parent != null) {
      parent.tell(message);
    }
  }

  /** Tells the parent what has changed, and of bandwidths only what is past the threshold. */
  void publish(double threshold) {
    if (parent == null) {
      return;
    }
    Offer offer = offer();
    Fabric fabric = Fabric.of(nib.graph(), offer.ports());
    offer.middleboxes().stream()
        .flatMap(box -> box.ports().stream())
        .forEach(port -> fabric.put(new Fabric.Pair(port, port, List.of(nib.room(port)))));
    List<Fabric.Pair> changes = toldFabric.changesTo(fabric, threshold);
    if (!changes.isEmpty() || !offer.shape().equals(toldOffer)) {
      changes.forEach(toldFabric::put);
      toldOffer = offer.shape();
      Async.forget(
          ask(new Features(post.name(), offer, changes)).thenRun(() -> accepted.complete(null)));
    }
  }

  Offer offer() {
    List<Long> borders = discovery.borders();
    List<Station> stations = new ArrayList<>();
    List<Long> internal = new ArrayList<>();
    Map<String, Middlebox> middleboxes = new TreeMap<>();
    List<Egress> egress = new ArrayList<>();
    int hidden = nib.links();
    for (Member member : nib.members()) {
      for (Station station : member.offer().stations()) {
        List<Long> outward = station.trunks().stream().filter(borders::contains).toList();
        if (outward.isEmpty()) {
          internal.addAll(station.ports());
        } else {
          // Handovers and region optimization need those at the border one by one (section 5.2).
          stations.add(new Station(station.name(), station.ports(), outward));
        }
      }
      for (Middlebox box : member.offer().middleboxes()) {
        long used =
            member.fabric() == null
                ? box.ports().stream().mapToLong(nib::reserved).sum()
                : box.used();
        middleboxes.merge(
            box.type(),
            new Middlebox(box.type(), box.ports(), box.capacity(), used),
            Middlebox::plus);
      }
      egress.addAll(member.offer().egress());
      hidden += member.offer().hiddenLinks();
    }
    if (!internal.isEmpty()) {
      stations.add(new Station("inside " + post.name(), internal, List.of()));
    }
    return new Offer(
        borders, stations, List.copyOf(middleboxes.values()), egress, table.unmet(), hidden);
  }
}
