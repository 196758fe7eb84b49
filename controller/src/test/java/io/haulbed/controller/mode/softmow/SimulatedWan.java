package io.haulbed.controller.mode.softmow;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.mode.softmow.leaf.PhysicalOffer;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.Offer;
import io.haulbed.controller.mode.softmow.protocol.StackProbe;
import io.haulbed.controller.mode.softmow.region.Device;
import io.haulbed.controller.mode.softmow.region.RegionController;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.openflow.rehearsal.VirtualTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Switches that carry out label rules, on links that take their stated time. */
final class SimulatedWan {
  /** A packet's way so far. Its end is the site that got it, or empty. */
  static final class Journey {
    final List<Long> switches = new ArrayList<>();

    /** By the port that it left, the label that it had on each link. */
    final Map<Long, Integer> labels = new LinkedHashMap<>();

    final List<String> sites = new ArrayList<>();
    long micros;
    String end = "";
  }

  private record Installed(LabelRule rule, Device by) {}

  private final Directory directory;
  private final VirtualTime time;
  private final LongFunction<RegionController> leafOf;
  private final Map<Long, Long> cables = new HashMap<>();
  private final Set<Long> withoutCarrier = new HashSet<>();
  private final Map<LabelRule.Key, Installed> rules = new HashMap<>();

  SimulatedWan(
      Directory directory,
      Map<WanLayout.Port, WanLayout.Port> cables,
      VirtualTime time,
      LongFunction<RegionController> leafOf) {
    this.directory = directory;
    this.time = time;
    this.leafOf = leafOf;
    cables.forEach((from, to) -> this.cables.put(id(from), id(to)));
  }

  int ruleCount() {
    return rules.size();
  }

  /** Gives a switch to its present leaf. */
  void connect(long dpid) {
    leafOf.apply(dpid).attach(Long.toString(dpid), new Switch(dpid), offer(dpid));
  }

  void cut(long a, long b, boolean silently) {
    List<Long> ends =
        cables.keySet().stream()
            .filter(
                port ->
                    Set.of(a, b)
                        .equals(Set.of(directory.dpid(port), directory.dpid(cables.get(port)))))
            .toList();
    ends.forEach(cables::remove);
    if (!silently) {
      withoutCarrier.addAll(ends);
      List.of(a, b).forEach(dpid -> leafOf.apply(dpid).update(Long.toString(dpid), offer(dpid)));
    }
  }

  /** Sends a packet, which travels as time passes. A middlebox sends it back in. */
  Journey send(long port, int source, int destination) {
    Journey journey = new Journey();
    arrive(journey, port, 0, source, destination);
    return journey;
  }

  private void arrive(Journey journey, long port, int label, int source, int destination) {
    journey.switches.add(directory.dpid(port));
    Stream<LabelRule.Key> keys =
        label != 0
            ? Stream.of(LabelRule.Key.labelled(port, label))
            : Stream.of(LabelRule.Kind.UPLINK, LabelRule.Kind.DOWNLINK, LabelRule.Kind.PLAIN)
                .map(kind -> new LabelRule.Key(port, kind, 0, source, destination));
    keys.map(rules::get)
        .filter(Objects::nonNull)
        .map(Installed::rule)
        .findFirst()
        .ifPresent(
            rule -> {
              WanLayout.Site site = directory.site(rule.out()).orElse(null);
              assertThat(rule.label() == 0)
                  .as("only sites get bare packets, and only those")
                  .isEqualTo(site != null);
              if (site == null) {
                journey.labels.put(rule.out(), rule.label());
                journey.micros += directory.stated(rule.out()).micros();
                cross(rule.out(), far -> arrive(journey, far, rule.label(), source, destination));
              } else if (site.type() != null) {
                journey.sites.add(site.name());
                arrive(journey, rule.out(), 0, source, destination);
              } else {
                journey.end = site.name();
              }
            });
  }

  private void cross(long port, Consumer<Long> arrival) {
    Optional.ofNullable(cables.get(port))
        .ifPresent(
            far ->
                time.after(
                    Duration.ofNanos(1000 * directory.stated(port).micros()),
                    () -> arrival.accept(far)));
  }

  private Offer offer(long dpid) {
    return PhysicalOffer.of(
        directory,
        directory.layout().ports().stream()
            .filter(port -> port.dpid() == dpid)
            .map(this::id)
            .filter(port -> !withoutCarrier.contains(port))
            .toList());
  }

  private long id(WanLayout.Port port) {
    return directory.port(port.dpid(), port.number());
  }

  /** Switches are not equally quick, so rules that are sent together take effect one by one. */
  private final class Switch implements Device {
    private final long dpid;

    Switch(long dpid) {
      this.dpid = dpid;
    }

    @Override
    public CompletableFuture<?> put(LabelRule rule) {
      return later().thenRun(() -> rules.put(rule.key(), new Installed(rule, this)));
    }

    @Override
    public CompletableFuture<?> delete(LabelRule rule) {
      return later().thenRun(() -> rules.remove(rule.key()));
    }

    @Override
    public void emit(StackProbe probe) {
      cross(probe.top().port(), far -> leafOf.apply(directory.dpid(far)).heard(far, probe));
    }

    @Override
    public void sweep(boolean labelsToo) {
      rules
          .values()
          .removeIf(
              each ->
                  directory.dpid(each.rule().key().port()) == dpid
                      && !equals(each.by())
                      && (labelsToo || each.rule().key().label() == 0));
    }

    private CompletableFuture<Void> later() {
      return Async.pause(time, Duration.ofMillis(1 + dpid * 7 % 16));
    }
  }
}
