package io.haulbed.orchestrator.scenario;

/**
 * SODALITE's on/off model of the subscribers in each cell (section V-B).
 *
 * @param perCell U_s
 * @param active U_a, the mean number that are on
 * @param bearersPerHour D_h
 */
public record Subscribers(int perCell, double active, double bearersPerHour) {
  /** The paper's busy hour, with the smallest population that it studies. */
  public static final Subscribers BUSY_HOUR = new Subscribers(200, 11.8, 1320);

  /** α: how often a second one that is off comes on. */
  public double onRate() {
    return bearersPerHour / 3600 / perCell;
  }

  /** β: how often a second one that is on goes off. */
  public double offRate() {
    return bearersPerHour / 3600 * (1 / active - 1.0 / perCell);
  }

  /** P_on (equation 6). */
  public double shareOn() {
    return active / perCell;
  }
}
