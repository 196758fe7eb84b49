package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.RandomStreams;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Random;

/** Chooses the links that flaps break, so that no flap ever cuts off a part of the network. */
final class FlapPlanner {
  /** Nodes, links and steps that the searches may visit in all: a few seconds' work. */
  private static final long MAX_WORK = 200_000_000;

  private static final Duration NEVER = Duration.ofSeconds(Long.MAX_VALUE);

  private record Outage(int link, Duration until) {}

  private final LinkGraph graph;
  private final BitSet unsteady;
  private final List<Step> steps;
  private final Random random;
  private final BitSet brokenLinks = new BitSet();
  private final BitSet stoppedNodes = new BitSet();
  private final List<Outage> outages = new ArrayList<>();
  private int stepsApplied;
  private long work;

  /** The unsteady links come and go with their radios, so no flap takes or relies on one. */
  FlapPlanner(LinkGraph graph, BitSet unsteady, List<Step> steps, long seed) {
    this.unsteady = unsteady;
    this.graph = graph;
    this.steps = steps;
    this.random = RandomStreams.of(seed, "flaps");
  }

  /** The link for the break at an index of the steps. Calls come in rising order of index. */
  int choose(int index, Effect.Flap flap) {
    Step step = steps.get(index);
    while (stepsApplied < index) {
      apply(steps.get(stepsApplied++), brokenLinks, stoppedNodes);
    }
    outages.removeIf(outage -> outage.until().compareTo(step.at()) <= 0);
    Duration until = flap.downFor() == null ? NEVER : step.at().plus(flap.downFor());
    int[] candidates = spareThroughout(index, until).stream().toArray();
    if (candidates.length == 0) {
      throw step.event()
          .position()
          .invalid(
              "flap "
                  + step.number()
                  + " of "
                  + flap.count()
                  + ", at "
                  + Quantities.format(step.at())
                  + ", finds no link between switches that can break and leave the network connected;"
                  + " add links, or lower 'count' or 'down-for'");
    }
    int link = candidates[random.nextInt(candidates.length)];
    outages.add(new Outage(link, until));
    return link;
  }

  /** Looks ahead, since a listed break or stop may come while the chosen link is still down. */
  private BitSet spareThroughout(int index, Duration until) {
    BitSet broken = (BitSet) brokenLinks.clone();
    BitSet stopped = (BitSet) stoppedNodes.clone();
    Step flap = steps.get(index);
    BitSet spare = spareAt(flap.at(), broken, stopped);
    work += graph.size();
    for (Step later : steps.subList(index + 1, steps.size())) {
      if (later.at().compareTo(until) >= 0 || work > MAX_WORK) {
        break;
      }
      work++;
      if (apply(later, broken, stopped)) {
        spare.and(spareAt(later.at(), broken, stopped));
        work += graph.size();
      }
    }
    if (work > MAX_WORK) {
      throw flap.event()
          .position()
          .invalid(
              "there are too many flaps and breaks to plan on a network this large; lower 'count'");
    }
    return spare;
  }

  private BitSet spareAt(Duration time, BitSet broken, BitSet stopped) {
    BitSet down = (BitSet) broken.clone();
    down.or(unsteady);
    for (Outage outage : outages) {
      if (outage.until().compareTo(time) > 0) {
        down.set(outage.link());
      }
    }
    return graph.spareLinks(down, stopped);
  }

  /** Returns whether the step takes something away from the network. */
  private boolean apply(Step step, BitSet broken, BitSet stopped) {
    Effect effect = step.event().effect();
    if (effect instanceof Effect.Break cut) {
      cut.links().forEach(link -> broken.set(link.index()));
      return true;
    }
    if (effect instanceof Effect.Stop stop && !Node.isDaemon(stop.target())) {
      stopped.set(graph.number(stop.target()));
      return true;
    }
    if (effect instanceof Effect.Restore restore) {
      restore.links().forEach(link -> broken.clear(link.index()));
    } else if (effect instanceof Effect.Start start && !Node.isDaemon(start.target())) {
      stopped.clear(graph.number(start.target()));
    }
    return false;
  }
}
