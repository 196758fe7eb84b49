package io.haulbed.controller.mesh;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Optional;

/**
 * What a policy has decided. A reason is one sentence, in which a node is written as {@code {7}}.
 *
 * @param <K> the caller's name for a flow
 * @param <P> the kind of place that the policy looks after
 * @param impasses the places, worst first, that were looked at and that no move can help
 */
public record Verdict<K, P>(Optional<Move<K>> move, List<Impasse<P>> impasses) {
  public record Move<K>(MeshFlow<K> flow, MeshPath path, String reason) {}

  /**
   * A place that stays overloaded.
   *
   * @param flows how many pass through the place
   */
  public record Impasse<P>(P place, int flows, String reason) {}

  /** A node as it is written in a reason. */
  public static String name(long node) {
    return "{" + Long.toUnsignedString(node) + "}";
  }

  /** A fraction in points, to one decimal where that is not 0. */
  static String points(double fraction) {
    return BigDecimal.valueOf(fraction * 100)
        .setScale(1, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  static String percent(double fraction) {
    return points(fraction) + "%";
  }
}
