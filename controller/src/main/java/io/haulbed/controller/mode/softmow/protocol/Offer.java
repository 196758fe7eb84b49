package io.haulbed.controller.mode.softmow.protocol;

import com.google.common.math.LongMath;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Prefix;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a switch, physical or gigantic, shows to its controller besides its fabric (section 3.1).
 *
 * @param trunks the ports that may lead to other switches
 * @param unmet the controller's rules that the switch can no longer keep within their bounds
 * @param hiddenLinks how many links it hides, for the statistics only
 */
public record Offer(
    List<Long> trunks,
    List<Station> stations,
    List<Middlebox> middleboxes,
    List<Egress> egress,
    Set<LabelRule> unmet,
    int hiddenLinks) {
  /**
   * A group of base stations, or a gigantic one.
   *
   * @param trunks those that would go with it to another region; an internal one has none
   */
  public record Station(String name, List<Long> ports, List<Long> trunks) {}

  /** All instances of a type, with the sums of their capacities and loads in bit/s. */
  public record Middlebox(String type, List<Long> ports, long capacity, long used) {
    public Middlebox plus(Middlebox other) {
      return new Middlebox(
          type,
          Stream.concat(ports.stream(), other.ports.stream()).toList(),
          LongMath.saturatedAdd(capacity, other.capacity),
          used + other.used);
    }
  }

  /** An interdomain route (section 4.2). */
  public record Egress(long port, Prefix prefix, Cost beyond) {}

  /** The ports of base stations, middleboxes and egress points. */
  public List<Long> sitePorts() {
    return Stream.of(
            stations.stream().flatMap(station -> station.ports().stream()),
            middleboxes.stream().flatMap(box -> box.ports().stream()),
            egress.stream().map(Egress::port))
        .flatMap(ports -> ports)
        .distinct()
        .toList();
  }

  public List<Long> ports() {
    return Stream.concat(trunks.stream(), sitePorts().stream()).toList();
  }

  /** Without the middleboxes' loads, whose changes are held to the fabric's threshold. */
  public Offer shape() {
    return new Offer(
        trunks,
        stations,
        middleboxes.stream()
            .map(box -> new Middlebox(box.type(), box.ports(), box.capacity(), 0))
            .toList(),
        egress,
        unmet,
        hiddenLinks);
  }
}
