package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.LabelRule;
import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.PortGraph.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * One version of a path through a region, under one label (section 4.3). Its first switch swaps
 * whatever a packet came with for that label, and its last swaps it for the ancestor's.
 */
final class LabelPath {
  /**
   * Paths that are equal in this can be shared.
   *
   * @param steps each with the rate to reserve as its bandwidth
   */
  record Course(List<Step> steps, int outLabel) {}

  final Course course;
  final Cost cost;

  /** 0 if the path crosses no link. */
  final int label;

  /** The rules of all steps but the first, in order. */
  final List<LabelRule> body = new ArrayList<>();

  CompletableFuture<Void> ready = Async.done();
  int users;
  boolean failed;
  boolean booked;

  LabelPath(Course course, Cost cost, Post post) {
    this.course = course;
    this.cost = cost;
    List<Step> steps = course.steps();
    label = steps.size() == 1 ? 0 : post.labels().take();
    long version = post.labels().nextVersion();
    for (int i = 1; i < steps.size(); i++) {
      Step step = steps.get(i);
      body.add(
          new LabelRule(
              LabelRule.Key.labelled(step.in(), label),
              step.out(),
              labelAfter(i),
              step.cost(),
              0,
              post.name(),
              version));
    }
  }

  String firstSwitch() {
    return course.steps().get(0).box();
  }

  String switchOf(int bodyIndex) {
    return course.steps().get(bodyIndex + 1).box();
  }

  long rate() {
    return course.steps().get(0).cost().bandwidth();
  }

  /** The first switch's rule, which leads another rule's packets into this path. */
  LabelRule head(LabelRule rule) {
    Step first = course.steps().get(0);
    return new LabelRule(
        rule.key(),
        first.out(),
        labelAfter(0),
        first.cost(),
        rule.idleSeconds(),
        rule.owner(),
        rule.version());
  }

  private int labelAfter(int step) {
    return step == course.steps().size() - 1 ? course.outLabel() : label;
  }
}
