package io.haulbed.orchestrator.scenario;

import java.util.Map;

/**
 * A figure from a run's timeline entries of one type that have certain details.
 *
 * @param key the detail whose values it sums up; a count needs none
 */
public record Tally(
    String figure,
    String type,
    Map<String, Object> details,
    Method method,
    String key,
    Metric.Unit unit) {

  /** A mean or a maximum of no entries is left out. */
  public enum Method {
    COUNT,
    MEAN,
    MAX,
    /** Of a detail that counts bytes, over the time that was played. */
    BITS_PER_SECOND
  }

  /** Counts the entries. */
  public Tally(String figure, String type, Map<String, Object> details) {
    this(figure, type, details, Method.COUNT, "", Metric.Unit.COUNT);
  }

  static Tally meanTime(String figure, String type, Map<String, Object> details, String key) {
    return new Tally(figure, type, details, Method.MEAN, key, Metric.Unit.MILLISECONDS);
  }

  /** Counts the flows that a policy on the mesh model has moved. */
  static Tally moves(String policy) {
    return new Tally(policy + "-moves", "decision", Map.of("policy", policy, "moved", true));
  }
}
