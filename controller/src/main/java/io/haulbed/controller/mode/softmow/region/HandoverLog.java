package io.haulbed.controller.mode.softmow.region;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import io.haulbed.controller.mode.softmow.protocol.Cell;
import io.haulbed.controller.mode.softmow.protocol.Offer.Station;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Estate;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Handover;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Serve;
import io.haulbed.controller.wan.Directory;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** A leaf's count of the requests of its base stations, since the last round of optimization. */
final class HandoverLog {
  private final Map<Long, Map<Long, Long>> handovers = new HashMap<>();
  private final Map<Long, Long> loads = new HashMap<>();

  void count(TreeMessage event) {
    if (event instanceof Serve serve) {
      loads.merge(serve.bearer().station(), 1L, Long::sum);
    } else if (event instanceof Handover handover) {
      loads.merge(handover.from(), 1L, Long::sum);
      handovers
          .computeIfAbsent(handover.from(), any -> new HashMap<>())
          .merge(handover.to(), 1L, Long::sum);
    }
  }

  Cell cell(Station station, Directory directory) {
    Map<String, Long> byHome = new HashMap<>();
    Map<Long, Long> targets = new HashMap<>();
    for (long port : station.ports()) {
      byHome.merge(
          requireNonNull(directory.homes().get(directory.dpid(port))),
          loads.getOrDefault(port, 0L),
          Long::sum);
      handovers
          .getOrDefault(port, Map.of())
          .forEach((to, count) -> targets.merge(to, count, Long::sum));
    }
    return new Cell(station, true, byHome, targets);
  }

  /** Takes out the counts of a switch's base stations, to go with their bearers. */
  Estate give(long dpid, Predicate<Long> isThere, List<Serve> bearers) {
    Estate estate =
        new Estate(
            dpid,
            bearers,
            Map.copyOf(Maps.filterKeys(handovers, isThere::test)),
            Map.copyOf(Maps.filterKeys(loads, isThere::test)));
    handovers.keySet().removeIf(isThere);
    loads.keySet().removeIf(isThere);
    return estate;
  }

  void take(Estate estate) {
    estate.handovers().forEach((port, counts) -> handovers.put(port, new HashMap<>(counts)));
    loads.putAll(estate.loads());
  }

  void clear() {
    handovers.clear();
    loads.clear();
  }
}
