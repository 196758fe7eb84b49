package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.PortGraph.Step;
import io.haulbed.controller.wan.PortGraph.Way;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The paths that a controller has set up. Rules that reserve nothing share them (section 5.1). */
final class PathTable {
  private final Post post;
  private final Nib nib;
  private final Set<LabelPath> all = new LinkedHashSet<>();
  private final Map<LabelPath.Course, LabelPath> shared = new HashMap<>();

  PathTable(Post post, Nib nib) {
    this.post = post;
    this.nib = nib;
  }

  int size() {
    return all.size();
  }

  /** The best way for a rule. It may use the bandwidth of the path that it replaces. */
  Optional<Way> find(LabelRule rule, Cost bound, @Nullable LabelPath replaced) {
    Optional<LabelPath> lender =
        Optional.ofNullable(replaced).filter(path -> path.rate() > 0 && path.booked);
    lender.ifPresent(path -> book(path, false));
    Optional<Way> way = nib.graph().best(rule.key().port(), rule.out(), bound, post.shortest());
    lender.ifPresent(path -> book(path, true));
    return way;
  }

  /** A path for a rule. It may be used once it is ready, and must be released in any case. */
  LabelPath acquire(LabelRule rule, Way way) {
    long rate = rule.bound().bandwidth();
    LabelPath.Course course =
        new LabelPath.Course(
            way.steps().stream()
                .map(
                    step ->
                        new Step(
                            step.box(), step.in(), step.out(), step.cost().withBandwidth(rate)))
                .toList(),
            rule.label());
    LabelPath path = shared.get(course);
    if (path == null || !isSound(path)) {
      path = new LabelPath(course, way.cost().withBandwidth(rate), post);
      all.add(path);
      if (rate == 0) {
        shared.put(course, path);
      }
      book(path, true);
      path.ready = send(path, any -> true);
    }
    path.users++;
    return path;
  }

  CompletableFuture<Void> release(LabelPath path) {
    if (--path.users > 0) {
      return Async.done();
    }
    all.remove(path);
    shared.remove(path.course, path);
    book(path, false);
    if (path.label != 0) {
      post.labels().free(path.label);
    }
    return Async.all(
        IntStream.range(0, path.body.size())
            .mapToObj(i -> erase(path.switchOf(i), path.body.get(i))));
  }

  /** A switch that cannot be reached is swept when it is back, so this never fails. */
  CompletableFuture<?> erase(String name, LabelRule rule) {
    return nib.command(name, device -> device.delete(rule)).handle((result, failure) -> name);
  }

  void book(LabelPath path, boolean booked) {
    if (path.booked != booked) {
      path.booked = booked;
      path.course
          .steps()
          .forEach(step -> nib.reserve(step.out(), booked ? path.rate() : -path.rate()));
    }
  }

  /** Frees a path's bandwidth here and at every level below. Its rules stay. */
  void unbook(LabelPath path, LabelRule head) {
    book(path, false);
    unbookAt(path.firstSwitch(), head);
    for (int i = 0; i < path.body.size(); i++) {
      unbookAt(path.switchOf(i), path.body.get(i));
    }
  }

  /** Undoes that for all but the head, since a rule that is put again is booked again. */
  CompletableFuture<Void> rebook(LabelPath path) {
    if (path.booked) {
      return Async.done();
    }
    book(path, true);
    return send(path, any -> true);
  }

  /** Tells a switch that has connected anew of its part in every path. */
  CompletableFuture<Void> resend(String name) {
    return Async.all(List.copyOf(all).stream().map(path -> send(path, name::equals)));
  }

  /** Whether its links are there, and its switches keep their promises. */
  boolean isSound(LabelPath path) {
    List<Step> steps = path.course.steps();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (!nib.isAt(step.in(), step.box()) || !nib.isAt(step.out(), step.box())) {
        return false;
      }
      if (i > 0
          && (nib.arcFrom(steps.get(i - 1).out()).filter(arc -> arc.to() == step.in()).isEmpty()
              || isUnmet(step.box(), path.body.get(i - 1)))) {
        return false;
      }
    }
    return !path.failed;
  }

  boolean isUnmet(String name, LabelRule rule) {
    return nib.member(name).filter(member -> member.offer().unmet().contains(rule)).isPresent();
  }

  private void unbookAt(String name, LabelRule rule) {
    nib.member(name).map(Nib.Member::device).ifPresent(device -> device.unbook(rule));
  }

  private CompletableFuture<Void> send(LabelPath path, Predicate<String> toSwitch) {
    return Async.all(
            IntStream.range(0, path.body.size())
                .filter(i -> toSwitch.test(path.switchOf(i)))
                .mapToObj(
                    i -> nib.command(path.switchOf(i), device -> device.put(path.body.get(i)))))
        .whenComplete((nothing, failure) -> path.failed |= failure != null);
  }
}
