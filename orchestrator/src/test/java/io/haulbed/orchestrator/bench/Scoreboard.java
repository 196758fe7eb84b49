package io.haulbed.orchestrator.bench;

import io.haulbed.orchestrator.results.Figures;
import io.haulbed.orchestrator.results.Quantiles;
import java.util.List;
import java.util.Locale;

/** Prints each figure beside its target. */
final class Scoreboard {
  private boolean allMet = true;

  /** The target holds only if the worst sample is within it. */
  void atMost(String what, double target, String unit, List<? extends Number> samples) {
    boolean met = samples.stream().allMatch(sample -> sample.doubleValue() <= target);
    allMet &= met;
    print(what, unit, samples, 1, verdict(target, met));
  }

  /** The target holds only if the worst sample reaches it. */
  void atLeast(String what, double target, String unit, List<? extends Number> samples) {
    boolean met = samples.stream().allMatch(sample -> sample.doubleValue() >= target);
    allMet &= met;
    print(what, unit, samples, 0, verdict(target, met));
  }

  /** A figure with no target. */
  void note(String what, String unit, List<? extends Number> samples) {
    print(what, unit, samples, 1, "");
  }

  /** A figure with no target, whose worst sample is the lowest. */
  void noteRate(String what, String unit, List<? extends Number> samples) {
    print(what, unit, samples, 0, "");
  }

  private static String verdict(double target, boolean met) {
    return "target " + Figures.rounded(target) + (met ? ", met" : ", MISSED");
  }

  private static void print(
      String what, String unit, List<? extends Number> samples, double worst, String verdict) {
    double[] values = samples.stream().mapToDouble(Number::doubleValue).toArray();
    System.out.printf(
        Locale.ROOT,
        "%-44s median %6s  worst %6s %-9s n=%-3d %s%n",
        what,
        Figures.rounded(Quantiles.of(values, 0.5)),
        Figures.rounded(Quantiles.of(values, worst)),
        unit,
        values.length,
        verdict);
  }

  boolean allMet() {
    return allMet;
  }
}
