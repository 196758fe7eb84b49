package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Quantities;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds events that would do nothing, such as the start of a node that is not stopped. */
final class EventOrder {
  private final Network network;
  private final Problems problems;
  private final BitSet broken = new BitSet();
  private final Set<String> stopped = new HashSet<>();
  private final Set<Radio> radiosOff = new HashSet<>();
  private final Set<String> interferers = new HashSet<>();
  private final Map<String, String> migrated = new HashMap<>();
  private boolean radiosKnown = true;
  private boolean linksKnown = true;
  private boolean nodesKnown = true;

  EventOrder(Network network, Problems problems) {
    this.network = network;
    this.problems = problems;
  }

  /** Notes an event that could not be read, since the state that it would have left is unknown. */
  void missing(List<String> actions) {
    linksKnown &= !actions.isEmpty() && Collections.disjoint(actions, List.of("break", "restore"));
    nodesKnown &=
        !actions.isEmpty() && Collections.disjoint(actions, List.of("stop", "start", "migrate"));
    radiosKnown &=
        !actions.isEmpty()
            && Collections.disjoint(actions, List.of("radio-off", "radio-on", "interferer-on"));
  }

  /** Checks events that are in order of time. */
  void check(List<Event> events) {
    for (Event event : events) {
      Effect effect = event.effect();
      if (linksKnown && effect instanceof Effect.Break cut && !mark(cut.links(), true)) {
        report(event, "the link " + name(cut.links()) + " is already broken");
      } else if (linksKnown
          && effect instanceof Effect.Restore restore
          && !mark(restore.links(), false)) {
        report(event, "the link " + name(restore.links()) + " is not broken");
      } else if (nodesKnown && effect instanceof Effect.Stop stop && !stopped.add(stop.target())) {
        report(event, stop.target() + " is already stopped");
      } else if (nodesKnown
          && effect instanceof Effect.Start start
          && !stopped.remove(start.target())) {
        report(event, start.target() + " is not stopped");
      } else if (nodesKnown && effect instanceof Effect.Migrate move && !isElsewhere(move)) {
        report(event, move.host() + " is already at " + move.to());
      } else if (radiosKnown) {
        checkRadios(event);
      }
    }
  }

  private boolean isElsewhere(Effect.Migrate move) {
    String before = migrated.put(move.host(), move.to());
    return !move.to().equals(before == null ? network.switchOf(move.host()) : before);
  }

  private void checkRadios(Event event) {
    if (event.effect() instanceof Effect.SwitchRadios power) {
      if (!(power.on() ? radiosOff.removeAll(power.radios()) : radiosOff.addAll(power.radios()))) {
        report(
            event,
            "the radio of "
                + power.radios().get(0).node()
                + (power.on() ? " is not off" : " is already off"));
      }
    } else if (event.effect() instanceof Effect.InterfererOn on) {
      interferers.add(on.interferer().name());
    } else if (event.effect() instanceof Effect.InterfererOff off
        && !interferers.remove(off.name())) {
      report(event, "no interferer named " + off.name() + " is on");
    }
  }

  /** Returns whether that changes any of the links. */
  private boolean mark(List<LinkReference> references, boolean isBroken) {
    boolean changed = false;
    for (LinkReference link : references) {
      changed |= broken.get(link.index()) != isBroken;
      broken.set(link.index(), isBroken);
    }
    return changed;
  }

  private String name(List<LinkReference> references) {
    return network.link(references.get(0)).name();
  }

  private void report(Event event, String state) {
    problems.add(
        event.position(),
        state + " at " + Quantities.format(event.at()) + ", so this event would do nothing");
  }
}
