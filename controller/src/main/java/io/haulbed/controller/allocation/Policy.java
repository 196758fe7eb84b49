package io.haulbed.controller.allocation;

/**
 * How paths are chosen.
 *
 * @param paths K, the number of candidates
 * @param gamma the joint rule's weight of utilization against similarity
 * @param lambda the weight of shared interfaces against shared nodes
 */
public record Policy(Rule rule, int paths, double gamma, double lambda) {

  /** The last two are the baselines: they look at no load, and set up no backup. */
  public enum Rule {
    SEQUENTIAL,
    JOINT,
    WCETT,
    SHORTEST
  }

  public boolean isBaseline() {
    return rule == Rule.WCETT || rule == Rule.SHORTEST;
  }
}
