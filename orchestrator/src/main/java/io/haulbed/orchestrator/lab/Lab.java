package io.haulbed.orchestrator.lab;

import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Ratio;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/**
 * A network that forwards traffic. Methods that change it return the {@link System#nanoTime()} at
 * which the change took effect, and throw {@link LabException} if it did not.
 */
public interface Lab extends AutoCloseable {
  String name();

  Plan plan();

  /** The value of {@code --backend}. */
  String backend();

  /** False where a driver chooses each radio link's PHY rate and signal. */
  boolean modelsRadios();

  Mechanisms mechanisms();

  /** A folder that only the lab's owner can reach, and that vanishes with the lab. */
  Path privateFolder();

  Path logFolder();

  /** Starts a program in a node, in the C locale, with a pipe as its standard input. */
  LabProcess start(String node, List<String> command, Path output, Path errors);

  /** The words that, put before a command, run it in a node from any of the owner's processes. */
  List<String> entryCommand(String node, Path workingFolder);

  /** The words that, put before a command in a node, run it in the node's image if it has one. */
  List<String> imageEntry(String node);

  /** The name of a port's device in its node's namespace. */
  String device(Endpoint port);

  /** Makes a link carry single frames from now on, if the plan let it carry TCP's bursts. */
  void endBursts(PlannedLink link);

  long breakLinks(List<PlannedLink> links, boolean silent);

  long restoreLinks(List<PlannedLink> links);

  long impair(List<Action.Change> changes);

  /** Sets the loss on the controller's own link. */
  long impairController(Ratio loss);

  LinkState state(PlannedLink link);

  /** A link also loses its carrier to a stopped node, a radio that is off, and distance. */
  boolean hasCarrier(PlannedLink link);

  /** Stops a node, the controller or the agents. */
  long stopNode(String name);

  /** Brings back what {@link #stopNode} stopped. */
  long startNode(String name);

  /**
   * Asks the controller for a host's new rules, and returns. The host moves once they are in place.
   */
  long migrate(Action.Migrate move);

  RadioControls radios();

  /** Present if the plan has GTP-U tunnels or bearers. */
  Optional<MobileNetwork> mobileNetwork();

  /** Cuts the path that carries an iperf3 flow's set-up messages around the emulated network. */
  void closeSideChannel(PlannedFlow flow);

  Gauges gauges();

  /** What the controller and the agents have found out so far, less the first so many. */
  List<Detection> detections(int known);

  /** The agents' samples that have reached the controller so far. */
  List<NodeReport> reports();

  /** Has a program that {@link #start} started watched for suspension, as the daemons are. */
  void watch(LabProcess process, String title);

  /**
   * For the end of a run: brings {@link #failure} up to date with what is dying or suspended at
   * this moment, and names the programs that were suspended for a while.
   */
  List<String> checkUp();

  /** Completes when a part of the lab dies unasked. */
  CompletableFuture<LabException> failure();

  /** Completes when the lab is gone, whoever removed it. */
  CompletableFuture<?> removal();

  /** Removes the lab with all its processes. */
  @Override
  void close();
}
