package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.scenario.MobileCore;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Scenario;
import io.haulbed.orchestrator.scenario.Subscribers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.LongSupplier;

/** Draws the sessions of SODALITE's on/off subscribers. They start in their steady state. */
final class SubscriberPlanner {
  private static final int MOST_SUBSCRIBERS = 2_000_000;
  private static final int MOST_STEPS = 500_000;

  /** Above the sessions of listed flows. */
  private static final long FIRST_NUMBER = 1_000_001;

  private final MobileCore.Population population;
  private final Subscribers model;
  private final PlannedHost core;
  private final List<PlannedHost> cells;
  private final double seconds;
  private final Random random;
  private final LongSupplier teids;
  private final List<SessionStep> steps = new ArrayList<>();

  SubscriberPlanner(
      MobileCore.Population population,
      Map<String, PlannedHost> hosts,
      Scenario scenario,
      LongSupplier teids) {
    this.population = population;
    this.teids = teids;
    model = population.subscribers();
    core = requireNonNull(hosts.get(population.core()));
    cells = hosts.values().stream().filter(host -> !host.equals(core)).toList();
    seconds = scenario.duration().toNanos() / 1e9;
    random = RandomStreams.of(scenario.seed(), "subscribers");
  }

  List<SessionStep> plan() {
    if ((long) cells.size() * model.perCell() > MOST_SUBSCRIBERS) {
      throw population
          .position()
          .invalid("the cells have more than the limit of " + MOST_SUBSCRIBERS + " subscribers");
    }
    long number = FIRST_NUMBER;
    for (int cell = 0; cell < cells.size(); cell++) {
      for (int i = 0; i < model.perCell(); i++) {
        follow(number++, cell);
      }
    }
    return steps;
  }

  /**
   * The paper's rates count a handover as an end in one cell and a start in another. Fewer come on
   * from idle to make up for that, so the mean number in a cell stays U_a.
   */
  private void follow(long number, int firstCell) {
    double handovers = cells.size() > 1 ? population.handovers().value() : 0;
    double onRate = model.onRate() * (1 - handovers);
    int cell = firstCell;
    double time = random.nextDouble() < model.shareOn() ? 0 : pause(onRate);
    while (time <= seconds) {
      SessionStep step =
          add(
              new SessionStep(
                  at(time),
                  SessionStep.Kind.SETUP,
                  number,
                  cells.get(cell),
                  core,
                  teids.getAsLong(),
                  teids.getAsLong(),
                  null));
      for (time += pause(model.offRate());
          time <= seconds && random.nextDouble() < handovers;
          time += pause(model.offRate())) {
        cell = (cell + 1 + random.nextInt(cells.size() - 1)) % cells.size();
        step = add(step.then(at(time), SessionStep.Kind.HANDOVER, cells.get(cell), core));
      }
      if (time <= seconds) {
        add(step.then(at(time), SessionStep.Kind.RELEASE, step.cell(), core));
      }
      time += pause(onRate);
    }
  }

  private SessionStep add(SessionStep step) {
    if (steps.size() == MOST_STEPS) {
      throw population
          .position()
          .invalid("the subscribers come and go more than the limit of " + MOST_STEPS + " times");
    }
    steps.add(step);
    return step;
  }

  private double pause(double rate) {
    return rate == 0 ? Double.POSITIVE_INFINITY : -StrictMath.log(1 - random.nextDouble()) / rate;
  }

  private static Duration at(double seconds) {
    return Duration.ofMillis((long) Math.ceil(seconds * 1000));
  }
}
