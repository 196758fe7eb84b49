package io.haulbed.orchestrator.compare;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.results.Params;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.statistics.Variants;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What weakens a comparison, in plain words. */
final class Caveats {
  private Caveats() {}

  static List<String> of(Results before, Results after) {
    List<String> notes = new ArrayList<>();
    if (!before.scenario().equals(after.scenario())) {
      notes.add(
          "the scenarios differ: " + quote(before.scenario()) + " and " + quote(after.scenario()));
    }
    if (!makes(before).equals(makes(after))) {
      notes.add("the labs were made differently: " + makes(before) + " and " + makes(after));
    }
    side("old", before, after, notes);
    side("new", after, before, notes);
    if (Stream.of(before, after)
        .flatMap(results -> variants(results).values().stream())
        .anyMatch(runs -> runs.size() == 1)) {
      notes.add(
          "a variant with one run allows no test, so only a large change shows; use --repeat");
    }
    return notes;
  }

  private static Set<String> makes(Results results) {
    return Variants.ok(results.runs()).stream()
        .map(
            run ->
                run.backend() + " with the " + run.datapath() + " datapath and " + run.impairment())
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static void side(String side, Results results, Results other, List<String> notes) {
    List<RunResult> untrusted =
        Variants.ok(results.runs()).stream().filter(run -> !run.fidelity().trusted()).toList();
    if (!untrusted.isEmpty()) {
      notes.add(
          untrusted.size()
              + " of the "
              + side
              + " runs "
              + (untrusted.size() == 1 ? "is" : "are")
              + " not trusted, so the machine may be the cause; run "
              + untrusted.get(0).number()
              + ": "
              + String.join("; ", untrusted.get(0).fidelity().reasons()));
    }
    Set<Map<String, String>> unmatched = new LinkedHashSet<>(variants(results).keySet());
    unmatched.removeAll(variants(other).keySet());
    if (!unmatched.isEmpty()) {
      notes.add(
          "only the "
              + side
              + " results have figures for "
              + unmatched.size()
              + (unmatched.size() == 1 ? " variant" : " variants")
              + unmatched.stream()
                  .filter(params -> !params.isEmpty())
                  .findFirst()
                  .map(params -> ", such as " + Params.show(params))
                  .orElse(""));
    }
  }

  private static Map<Map<String, String>, List<RunResult>> variants(Results results) {
    return Variants.group(Variants.ok(results.runs()));
  }
}
