package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.plan.Plan;

/**
 * What makes a lab's nodes and cables. The rest is the same for all: the holder, the wire, the
 * daemons and the run.
 */
public interface Backend {

  /** The value of {@code --backend}. */
  String name();

  /**
   * Checks before anything is created.
   *
   * @throws InvalidInputException naming a feature of the plan that this backend lacks
   * @throws LabException naming what the machine lacks, and the remedy
   */
  default void check(Plan plan, boolean installMissing) {}

  /** Gives each node and the wire a namespace of its name, and makes each {@link CableEnd}. */
  Network build(BuildSite site);

  /** A lab's nodes and cables. They vanish with its holder. */
  interface Network {
    /** Called once the switches' daemons run. The lab itself makes any bridge that is missing. */
    void createBridges();
  }
}
