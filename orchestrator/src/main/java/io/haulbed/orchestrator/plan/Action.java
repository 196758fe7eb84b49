package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Interferer;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Ratio;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What an event does. */
public sealed interface Action {
  /** Cuts links. A silent break keeps their carrier up. */
  record Break(List<PlannedLink> links, boolean silent) implements Action {}

  /** Ends either kind of break. */
  record Restore(List<PlannedLink> links) implements Action {}

  /** Changes links; each change is oriented as its link is. */
  record Impair(List<Change> changes) implements Action {}

  /** One link's part of an {@link Impair}. */
  record Change(PlannedLink link, LinkChange change) {}

  /** Sets the loss on the controller's own link. */
  record ImpairController(Ratio loss) implements Action {}

  /** Stops a node or the controller. */
  record Stop(String target) implements Action {}

  /** Starts a stopped node or controller. */
  record Start(String target) implements Action {}

  /** Moves a host onto another of its links, once the rules for that are in place. */
  record Migrate(String host, PlannedLink link) implements Action {
    public String to() {
      return link.across(host).node();
    }
  }

  /** Runs a program in a node, without waiting for it. */
  record Exec(String node, List<String> command) implements Action {}

  /** Keeps a share of one core busy in a node, in place of any earlier load. */
  record LoadCpu(String node, Ratio load) implements Action {}

  /** An action on the radio model, spelled alike in the plan and in the timeline. */
  sealed interface OnRadios extends Action {
    String type();

    Map<String, Object> details();
  }

  /** Radio links come into range, or leave it. */
  record Reach(List<PlannedLink> links, boolean inRange) implements OnRadios {
    @Override
    public String type() {
      return inRange ? "in-range" : "out-of-range";
    }

    @Override
    public Map<String, Object> details() {
      return Map.of("names", links.stream().map(PlannedLink::name).toList());
    }
  }

  /** Switches radios of one node on or off. */
  record SwitchRadios(List<Radio> radios, boolean on) implements OnRadios {
    @Override
    public String type() {
      return on ? "radio-on" : "radio-off";
    }

    @Override
    public Map<String, Object> details() {
      return new TreeMap<>(
          Map.of(
              "node",
              radios.get(0).node(),
              "channels",
              radios.stream().map(Radio::channel).toList()));
    }
  }

  /** Adds an outside interferer, or changes the one of its name. */
  record InterfererOn(Interferer interferer) implements OnRadios {
    @Override
    public String type() {
      return "interferer-on";
    }

    @Override
    public Map<String, Object> details() {
      return new TreeMap<>(
          Map.of(
              "name", interferer.name(),
              "channel", interferer.channel(),
              "load", Quantities.format(interferer.load()),
              "near", interferer.near()));
    }
  }

  /** Removes an outside interferer. */
  record InterfererOff(String name) implements OnRadios {
    @Override
    public String type() {
      return "interferer-off";
    }

    @Override
    public Map<String, Object> details() {
      return Map.of("name", name);
    }
  }

  /** A node sets off. The plan has the changes to its links as events of their own. */
  record Move(String node, List<Place> waypoints, double metresPerSecond) implements OnRadios {
    @Override
    public String type() {
      return "move";
    }

    @Override
    public Map<String, Object> details() {
      return new TreeMap<>(
          Map.of(
              "node", node,
              "waypoints", waypoints.stream().map(place -> List.of(place.x(), place.y())).toList(),
              "speed", metresPerSecond));
    }
  }
}
