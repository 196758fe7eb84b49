package io.haulbed.orchestrator.compare;

import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.statistics.Variants;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * What changed from old results to new ones.
 *
 * @param compared how many figures were in both
 * @param notes what the reader should know before believing it
 */
public record Changes(
    int compared, List<Change> regressions, List<Change> improvements, List<String> notes) {
  /** The chance of any false alarm among all the tests of one comparison. */
  private static final double FALSE_ALARM = 0.01;

  /** A figure, or a variant's failed runs, as it was and as it is. */
  public record Change(
      Map<String, String> params, String what, String before, String after, String size) {}

  /**
   * Compares the variants that have the same sweep values.
   *
   * @throws InvalidInputException if there is nothing to compare
   */
  public static Changes between(Results before, Results after) {
    Map<Map<String, String>, List<RunResult>> olds = Variants.group(before.runs());
    Map<Map<String, String>, List<RunResult>> news = Variants.group(after.runs());
    boolean related =
        before.scenario().equals(after.scenario())
            || flows(before).isEmpty()
            || !Collections.disjoint(flows(before), flows(after));
    List<Shift> shifts = new ArrayList<>();
    List<Change> regressions = new ArrayList<>();
    olds.forEach(
        (params, old) -> {
          List<RunResult> now = news.get(params);
          if (now != null && related) {
            newFailures(params, old, now)
                .or(() -> unfinished(params, old, now))
                .ifPresent(regressions::add);
            pairFigures(params, Variants.ok(old), Variants.ok(now), shifts, regressions);
          } else if (related && awaits(after, params)) {
            unfinished(params, old, List.of()).ifPresent(regressions::add);
          }
        });
    if (shifts.isEmpty() && regressions.isEmpty()) {
      throw new InvalidInputException(
          "nothing can be compared: the two results have no variant with the same sweep values and a figure that both measured");
    }
    List<Change> improvements = new ArrayList<>();
    double threshold = holmThreshold(shifts);
    for (Shift shift : shifts) {
      if (shift.matters(shift.chance <= threshold)) {
        (shift.isWorse() ? regressions : improvements).add(change(shift));
      }
    }
    return new Changes(shifts.size(), regressions, improvements, Caveats.of(before, after));
  }

  private static Set<String> flows(Results results) {
    return results.runs().stream()
        .flatMap(run -> run.flows().keySet().stream())
        .collect(Collectors.toSet());
  }

  private static Optional<Change> newFailures(
      Map<String, String> params, List<RunResult> old, List<RunResult> now) {
    return failed(now) * old.size() > failed(old) * now.size()
        ? Optional.of(
            new Change(
                params,
                "failed runs",
                failed(old) + " of " + old.size(),
                failed(now) + " of " + now.size(),
                ""))
        : Optional.empty();
  }

  /** Whether a variant with no run at all is one that the campaign has yet to make. */
  private static boolean awaits(Results results, Map<String, String> params) {
    Map<String, List<String>> sweep = results.campaign().sweep();
    return results.runs().size() < results.campaign().plannedRuns()
        && sweep.keySet().equals(params.keySet())
        && sweep.entrySet().stream()
            .allMatch(key -> key.getValue().contains(params.get(key.getKey())));
  }

  /** With no figures to compare, a variant would otherwise pass whatever became of it. */
  private static Optional<Change> unfinished(
      Map<String, String> params, List<RunResult> old, List<RunResult> now) {
    int measured = Variants.ok(old).size();
    if (measured == 0 || !Variants.ok(now).isEmpty()) {
      return Optional.empty();
    }
    String why = now.isEmpty() ? "missing" : failed(now) > 0 ? "failed" : "interrupted";
    return Optional.of(
        new Change(params, "finished runs", Integer.toString(measured), "none (" + why + ")", ""));
  }

  private static long failed(List<RunResult> runs) {
    return runs.stream().filter(run -> run.status() == RunResult.Status.FAILED).count();
  }

  private static void pairFigures(
      Map<String, String> params,
      List<RunResult> old,
      List<RunResult> now,
      List<Shift> shifts,
      List<Change> regressions) {
    if (old.isEmpty() || now.isEmpty()) {
      return;
    }
    Map<String, List<Figure>> samples = Variants.samples(now);
    // The short form of results has flows but no totals, which is no loss of a figure.
    RunResult first = now.get(0);
    Set<String> unstated =
        first.playedMs() == null && !first.flows().isEmpty()
            ? old.get(0).figures().keySet()
            : Set.of();
    Variants.samples(old)
        .forEach(
            (figure, before) -> {
              List<Figure> after = samples.get(figure);
              if (after != null) {
                Tolerance.of(figure, old, now)
                    .ifPresent(
                        tolerance ->
                            shifts.add(new Shift(params, figure, before, after, tolerance)));
              } else if (before.size() == old.size()
                  && !unstated.contains(figure)
                  // With nothing to react to, there is no time of reaction.
                  && !Tolerance.isTime(figure, old)) {
                double mean = Arrays.stream(Variants.values(before)).average().orElseThrow();
                regressions.add(
                    new Change(
                        params, figure, before.get(0).unit().show(mean), "not measured", ""));
              }
            });
  }

  /** The largest p-value that Holm's step-down procedure finds significant; -1 if none is. */
  private static double holmThreshold(List<Shift> shifts) {
    double[] chances = shifts.stream().mapToDouble(shift -> shift.chance).sorted().toArray();
    double threshold = -1;
    for (int i = 0; i < chances.length && chances[i] <= FALSE_ALARM / (chances.length - i); i++) {
      threshold = chances[i];
    }
    return threshold;
  }

  private static Change change(Shift shift) {
    double before = shift.before.getAverage();
    double after = shift.after.getAverage();
    String size =
        before == 0
            ? ""
            : (after > before ? "+" : "")
                + Figure.Unit.RATIO.show((after - before) / Math.abs(before));
    return new Change(
        shift.params, shift.figure, shift.unit.show(before), shift.unit.show(after), size);
  }
}
