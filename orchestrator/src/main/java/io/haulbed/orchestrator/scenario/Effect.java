package io.haulbed.orchestrator.scenario;

import io.haulbed.orchestrator.radio.Place;
import io.haulbed.orchestrator.radio.Radio;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What an entry of {@code events:} asks for. */
public sealed interface Effect {
  /** Cuts links. A silent break keeps their carrier up. */
  record Break(List<LinkReference> links, boolean silent) implements Effect {}

  /** Ends either kind of break. */
  record Restore(List<LinkReference> links) implements Effect {}

  /** Changes links. Forward runs as the event names their ends. */
  record Impair(List<LinkReference> links, LinkBehaviour behaviour) implements Effect {}

  /** Sets the loss on the controller's own link. */
  record ImpairController(Ratio loss) implements Effect {}

  /** Stops a node or the controller. */
  record Stop(String target) implements Effect {}

  /** Starts a stopped node or controller. */
  record Start(String target) implements Effect {}

  /** Moves a host to an edge node, and onto its link there. */
  record Migrate(String host, String to, LinkReference link) implements Effect {}

  /** Runs a program in a node. */
  record Exec(String node, List<String> command) implements Effect {}

  /**
   * Keeps a share of one core busy in a node.
   *
   * @param length null for the rest of the run
   */
  record LoadCpu(String node, Ratio load, @Nullable Duration length) implements Effect {}

  /** Switches radios of one node on or off. */
  record SwitchRadios(List<Radio> radios, boolean on) implements Effect {}

  /** Adds an outside interferer, or changes the one of its name. */
  record InterfererOn(Interferer interferer) implements Effect {}

  /** Removes an outside interferer. */
  record InterfererOff(String name) implements Effect {}

  /** Sends a node from where it is through the waypoints. */
  record Move(String node, List<Place> waypoints, double metresPerSecond) implements Effect {}

  /**
   * Breaks links chosen at random, one after another.
   *
   * @param downFor null if they stay broken
   */
  record Flap(int count, Duration every, @Nullable Duration downFor, boolean silent)
      implements Effect {
    /** The time from the first break to the last. */
    public Duration span() {
      return every.multipliedBy(Math.max(0, count - 1));
    }
  }
}
