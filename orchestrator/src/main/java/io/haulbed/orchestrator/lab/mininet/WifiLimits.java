package io.haulbed.orchestrator.lab.mininet;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedHost;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.Measure;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.Scenario;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** What only Haulbed's radio model can do: mac80211_hwsim delivers every frame at once. */
final class WifiLimits {
  /** Those on which the driver's own regulatory domain lets a mesh send beacons. */
  private static final Set<Integer> CHANNELS =
      Set.of(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 36, 40, 44, 48, 149, 153, 157, 161, 165);

  private static final String RADIO_VALUES =
      "cannot set phy-rate or signal: the driver chooses them";

  private WifiLimits() {}

  /** Each text follows the backend's name. */
  static List<String> exceededBy(Scenario scenario, Plan plan) {
    List<String> found = new ArrayList<>();
    if (scenario.links().stream().map(Link::behaviour).anyMatch(each -> each.hasRadioValues())) {
      found.add(RADIO_VALUES);
    }
    checkEvents(plan, found);
    checkLinks(plan, found);
    if (plan.radios().interferenceHops() != Radios.DEFAULT_INTERFERENCE_HOPS) {
      found.add("has no radio.interference-hops: its frames take no airtime");
    }
    if (plan.radios().terrain().propagation().streams() != 1) {
      found.add("has no radio.streams: the driver chooses the PHY rate");
    }
    for (Measure measure : plan.measures()) {
      if (measure.subject() instanceof Measure.Occupancy) {
        found.add("cannot measure occupancy, which '" + measure.name() + "' asks for");
      }
    }
    return found.stream().distinct().toList();
  }

  private static void checkEvents(Plan plan, List<String> found) {
    List<Action> actions = plan.events().stream().map(PlannedEvent::action).toList();
    boolean moves = actions.stream().anyMatch(Action.Move.class::isInstance);
    if (moves) {
      found.add("has no move event: its stations stand still");
    }
    for (Action action : actions) {
      if (action instanceof Action.InterfererOn) {
        found.add("has no interferer-on event: its frames take no airtime");
      }
      // A move is planned as changes of these values, which the user did not write.
      if (!moves
          && action instanceof Action.Impair impair
          && impair.changes().stream().anyMatch(each -> each.change().hasRadioValues())) {
        found.add(RADIO_VALUES);
      }
    }
  }

  private static void checkLinks(Plan plan, List<String> found) {
    Set<String> hosts = Set.copyOf(plan.hosts().stream().map(PlannedHost::name).toList());
    Set<Set<Radio>> pairs = new HashSet<>();
    for (PlannedLink link : plan.links()) {
      Integer channel = link.channel();
      if (channel == null) {
        continue;
      }
      if (!CHANNELS.contains(channel)) {
        found.add(
            "has no channel "
                + channel
                + "; it has 1 to 11, and every fourth from 36 to 48 and from 149 to 165");
      }
      if (link.endpoints().stream().anyMatch(hosts::contains)) {
        found.add("has no radio links on hosts, such as " + link.name());
      }
      if (!pairs.add(Set.copyOf(link.radios()))) {
        found.add("has no second link between the same two radios, such as " + link.name());
      }
    }
  }
}
