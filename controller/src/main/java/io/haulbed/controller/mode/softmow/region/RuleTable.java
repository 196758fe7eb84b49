package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.mode.softmow.protocol.Turns;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.PortGraph.Way;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The flow table of the region, seen as one gigantic switch. It holds the parent's rules and those
 * of its own bearers, and translates each into rules for the switches below (section 4.3).
 *
 * <p>A path is never edited. A new version gets a new label and is set up in full; then the first
 * switch turns to it, and the old one stays until its packets have arrived (section 6).
 */
final class RuleTable {
  private static final Duration RETRY = Duration.ofMillis(100);

  private static final class Row {
    final LabelRule rule;
    final LabelPath path;

    /** No path within the rule's bound is left. */
    boolean unmet;

    /** It came over an earlier connection with the parent. */
    boolean doubtful;

    /** It only forwards until a successor has come, which needs its bandwidth. */
    boolean unbooked;

    boolean headFailed;

    Row(LabelRule rule, LabelPath path) {
      this.rule = rule;
      this.path = path;
    }
  }

  private final Post post;
  private final Nib nib;
  private final PathTable paths;
  private final Runnable onTrouble;
  private final Map<LabelRule.Key, Row> rows = new LinkedHashMap<>();
  private final Turns<LabelRule.Key> turns = new Turns<>();

  /**
   * Makes an empty table.
   *
   * @param onTrouble asks for a {@link #review}, and for the parent to be told what is unmet
   */
  RuleTable(Post post, Nib nib, Runnable onTrouble) {
    this.post = post;
    this.nib = nib;
    this.onTrouble = onTrouble;
    paths = new PathTable(post, nib);
  }

  int size() {
    return rows.size();
  }

  int pathCount() {
    return paths.size();
  }

  Optional<LabelRule> get(LabelRule.Key key) {
    return Optional.ofNullable(rows.get(key)).map(row -> row.rule);
  }

  /** Whether the rule is in force, and within its bound. */
  boolean keeps(LabelRule rule) {
    Row row = rows.get(rule.key());
    return row != null && row.rule.equals(rule) && !row.unmet;
  }

  /** The ancestors' rules whose failure cannot be masked here. */
  Set<LabelRule> unmet() {
    return rows.values().stream()
        .filter(row -> row.unmet && !isOwn(row))
        .map(row -> row.rule)
        .collect(Collectors.toSet());
  }

  /** If it fails, the table is as it was. */
  CompletableFuture<Void> put(LabelRule rule) {
    return turns.take(
        rule.key(),
        () -> {
          Row old = rows.get(rule.key());
          if (old != null && old.rule.equals(rule)) {
            old.doubtful = false;
            old.unbooked = false;
            if (!old.unmet && isSound(old)) {
              return paths.rebook(old.path).thenCompose(booked -> sendHead(old));
            }
          }
          Way way =
              paths
                  .find(rule, rule.bound(), old == null ? null : old.path)
                  .orElseThrow(
                      () ->
                          new Denied(
                              Denied.UNMET,
                              "region " + post.name() + " has no such path any more"));
          return turnTo(rule, way, old);
        });
  }

  CompletableFuture<Void> delete(LabelRule rule) {
    return turns.take(
        rule.key(),
        () -> {
          Row row = rows.get(rule.key());
          if (row == null || !row.rule.isVersionOf(rule)) {
            return Async.done();
          }
          rows.remove(rule.key());
          if (row.unmet) {
            onTrouble.run();
          }
          return eraseHead(row).thenCompose(erased -> paths.release(row.path));
        });
  }

  /** Frees a rule's bandwidth, until it is put again. */
  void unbook(LabelRule rule) {
    Async.forget(
        turns.take(
            rule.key(),
            () -> {
              Optional.ofNullable(rows.get(rule.key()))
                  .filter(row -> row.rule.isVersionOf(rule))
                  .ifPresent(this::unbook);
              return Async.done();
            }));
  }

  private void unbook(Row row) {
    if (row.path.rate() > 0) {
      row.unbooked = true;
      paths.unbook(row.path, row.path.head(row.rule));
    }
  }

  /** Replaces the paths that a change has broken. */
  void review() {
    for (Row row : List.copyOf(rows.values())) {
      if (row.unmet || !isSound(row)) {
        inTurn(row, this::repair);
      }
    }
  }

  /** Gives a switch that has connected anew all its rules. */
  void resend(String name) {
    retryIfFailed(paths.resend(name));
    for (Row row : List.copyOf(rows.values())) {
      if (row.path.firstSwitch().equals(name)) {
        inTurn(row, this::sendHead);
      }
    }
  }

  /** A new parent puts them again, or sets their bearers up anew in the same bandwidth. */
  void doubtAncestorsRules() {
    for (Row row : List.copyOf(rows.values())) {
      row.doubtful = !isOwn(row);
      if (row.doubtful) {
        unbook(row.rule);
      }
    }
  }

  void sweep(boolean labelsToo) {
    rows.values().stream()
        .filter(
            row -> row.doubtful && (labelsToo || row.rule.key().kind() != LabelRule.Kind.LABELLED))
        .toList()
        .forEach(row -> Async.forget(delete(row.rule)));
  }

  /** Where the bound cannot be kept, any path is better than none until the owner has a new one. */
  private CompletableFuture<Void> repair(Row row) {
    LabelRule rule = row.rule;
    Optional<Way> way = paths.find(rule, rule.bound(), row.path);
    boolean masked = way.isPresent();
    if (!row.unmet) {
      post.note(
          "repair",
          json -> {
            json.writeBooleanField("masked", masked);
            json.writeStringField("owner", rule.owner());
          });
    }
    if (!masked && !row.unmet) {
      row.unmet = true;
      onTrouble.run();
    }
    return way.or(
            () ->
                isSound(row)
                    ? Optional.empty()
                    : paths.find(rule, Cost.ANY.withBandwidth(rule.bound().bandwidth()), row.path))
        .map(found -> turnTo(rule, found, row))
        .orElseGet(Async::done);
  }

  private CompletableFuture<Void> turnTo(LabelRule rule, Way way, @Nullable Row old) {
    Row row = new Row(rule, paths.acquire(rule, way));
    row.unmet = !way.cost().meets(rule.bound());
    return row.path
        .ready
        .thenCompose(ready -> sendHead(row))
        .thenRun(
            () -> {
              rows.put(rule.key(), row);
              if (old != null) {
                row.doubtful = old.doubtful && old.rule.equals(rule);
                if (old.unbooked && old.rule.equals(rule)) {
                  unbook(row);
                }
                retire(old, row);
              }
              if (!isSound(row) || (old != null && old.unmet != row.unmet)) {
                onTrouble.run();
              }
            })
        .exceptionallyCompose(
            failure ->
                paths
                    .release(row.path)
                    .thenCompose(released -> CompletableFuture.failedFuture(failure)));
  }

  private void retire(Row old, Row successor) {
    if (!old.path.equals(successor.path)) {
      paths.book(old.path, false);
    }
    post.scheduler()
        .after(
            Post.DRAIN.plusNanos(1000 * old.path.cost.micros()),
            () -> {
              Row now = rows.get(old.rule.key());
              // The port has gone to another child.
              if (!old.path
                  .firstSwitch()
                  .equals((now == null ? successor : now).path.firstSwitch())) {
                Async.forget(eraseHead(old));
              }
              Async.forget(paths.release(old.path));
            });
  }

  private CompletableFuture<Void> sendHead(Row row) {
    return CompletableFuture.allOf(
        nib.command(row.path.firstSwitch(), device -> device.put(row.path.head(row.rule)))
            .whenComplete((result, failure) -> row.headFailed = failure != null));
  }

  private CompletableFuture<?> eraseHead(Row row) {
    return paths.erase(row.path.firstSwitch(), row.path.head(row.rule));
  }

  private boolean isSound(Row row) {
    return !row.headFailed
        && paths.isSound(row.path)
        && !paths.isUnmet(row.path.firstSwitch(), row.path.head(row.rule));
  }

  private boolean isOwn(Row row) {
    return row.rule.owner().equals(post.name());
  }

  /** Skips the work if the row has been replaced by the time that its turn comes. */
  private void inTurn(Row row, Function<Row, CompletableFuture<Void>> work) {
    LabelRule.Key key = row.rule.key();
    retryIfFailed(
        turns.take(key, () -> row.equals(rows.get(key)) ? work.apply(row) : Async.done()));
  }

  private void retryIfFailed(CompletableFuture<?> work) {
    Async.onFailure(work, denied -> post.scheduler().after(RETRY, onTrouble));
  }
}
