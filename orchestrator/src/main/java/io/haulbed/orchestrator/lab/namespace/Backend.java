package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Scenario;
import java.util.List;
import java.util.Optional;

/**
 * What makes a lab's nodes and cables. The rest is the same for all: the holder, the wire, the
 * daemons and the run.
 */
public interface Backend {

  /** The value of {@code --backend}. */
  String name();

  /** Names each feature of a run that this backend cannot honour. */
  default List<String> refusals(Scenario scenario, Plan plan) {
    return List.of();
  }

  /** Whether it can put several switches into one namespace, as a {@link Placement} says. */
  default boolean sharesDaemons() {
    return false;
  }

  /** Whether root in a user namespace is not enough. */
  default boolean needsRealRoot() {
    return false;
  }

  /** What it needs of this machine that a container cannot reach, if anything. */
  default Optional<String> needOutsideContainer() {
    return Optional.empty();
  }

  /**
   * Checks the machine before anything is created.
   *
   * @throws LabException naming what the machine lacks, and the remedy
   */
  default void check(Plan plan, boolean installMissing) {}

  /**
   * Whether radio links cross Haulbed's radio medium. If not, the backend puts a tunnel for each
   * into the wire's namespace, and a driver chooses its PHY rate and signal.
   */
  default boolean modelsRadios() {
    return true;
  }

  /** The flags that tell a switch's telemetry agent where to read its radios. */
  default List<String> radioFlags(PlannedSwitch node, Plan plan) {
    return RadioDrivers.socketOf(node, plan)
        .map(socket -> List.of("--radio-socket", socket.toString()))
        .orElse(List.of());
  }

  /** Gives each node and the wire a namespace of its name, and makes each {@link CableEnd}. */
  Network build(BuildSite site);

  /** A lab's nodes and cables. They vanish with its holder. */
  interface Network {
    /** Called once the switches' daemons run. The lab itself makes any bridge that is missing. */
    void createBridges();
  }
}
