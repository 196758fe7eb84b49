package io.haulbed.controller.allocation;

import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.PathSearch;
import io.haulbed.controller.mesh.Traffic;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Applies a policy to one model. Ties go to fewer hops, and then to the lower WCETT. */
public final class Allocator {
  /** Sums of the same loads in another order differ by less. */
  private static final double TIE = 1e-9;

  private record Backup(@Nullable MeshPath path, double similarity) {}

  private final Policy policy;
  private final PathSearch search;
  private final Map<List<Long>, List<Footprint>> candidates = new HashMap<>();
  private final Map<List<MeshLink>, Backup> backups = new HashMap<>();

  public Allocator(Policy policy, PathSearch search) {
    this.policy = policy;
    this.search = search;
  }

  /** Empty if there is no path. */
  public Optional<PathPair> allocate(long source, long target, Traffic traffic, Utilization state) {
    if (policy.isBaseline()) {
      Optional<MeshPath> only =
          policy.rule() == Policy.Rule.SHORTEST
              ? search.byHopCount(source, Set.of(target), Set.of())
              : search.byWcett(source, Set.of(target), Set.of(), 1).stream().findFirst();
      return only.map(main -> new PathPair(main, null));
    }
    Footprint best = null;
    double least = Double.POSITIVE_INFINITY;
    for (Footprint main : candidates(source, target)) {
      // Equation 3a, or equation 4 with the best backup of this main path.
      double cost = state.peakWith(main.path(), traffic);
      if (policy.rule() == Policy.Rule.JOINT) {
        cost = policy.gamma() * cost + (1 - policy.gamma()) * backup(main).similarity();
      }
      if (cost < least - TIE) {
        least = cost;
        best = main;
      }
    }
    return Optional.ofNullable(best).map(main -> new PathPair(main.path(), backup(main).path()));
  }

  /** A main path that is given, with the backup that is least like it. */
  public PathPair protect(MeshPath main) {
    return new PathPair(main, policy.isBaseline() ? null : backup(Footprint.of(main)).path());
  }

  /** Whether one backup has less in common with a main path than another. */
  public boolean isBetter(MeshPath main, MeshPath backup, MeshPath than) {
    Footprint own = Footprint.of(main);
    return own.similarity(Footprint.of(backup), policy.lambda())
        < own.similarity(Footprint.of(than), policy.lambda()) - TIE;
  }

  /** Equation 3b. */
  private Backup backup(Footprint main) {
    if (main.links().isEmpty()) {
      return new Backup(null, 1);
    }
    return backups.computeIfAbsent(
        main.links(),
        links -> {
          Backup best = new Backup(null, 1);
          for (Footprint other : candidates(main.path().source(), main.path().target())) {
            double similarity = main.similarity(other, policy.lambda());
            if ((best.path() == null || similarity < best.similarity() - TIE)
                && !other.links().equals(links)) {
              best = new Backup(other.path(), similarity);
            }
          }
          return best;
        });
  }

  private List<Footprint> candidates(long source, long target) {
    return candidates.computeIfAbsent(
        List.of(source, target),
        ends ->
            search.byWcett(source, Set.of(target), Set.of(), policy.paths()).stream()
                .map(Footprint::of)
                .sorted(Comparator.comparingInt(path -> path.links().size()))
                .toList());
  }
}
