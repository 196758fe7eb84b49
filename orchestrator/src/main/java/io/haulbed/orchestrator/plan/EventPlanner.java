package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Ratio;
import io.haulbed.orchestrator.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Turns listed events, flaps and traces into one list in order of time. */
final class EventPlanner {
  private final Scenario scenario;
  private final List<PlannedLink> links;
  private final LinkGraph graph;
  private final ChangeBudget budget = new ChangeBudget();

  EventPlanner(Scenario scenario, List<PlannedLink> links, LinkGraph graph) {
    this.scenario = scenario;
    this.links = links;
    this.graph = graph;
  }

  List<PlannedEvent> plan() {
    List<Step> steps = Step.of(scenario.events());
    List<PlannedEvent> moves = new MovePlanner(scenario, budget).plan(links);
    FlapPlanner flaps = new FlapPlanner(graph, unsteadyLinks(moves), steps, scenario.seed());
    List<PlannedEvent> listed = new ArrayList<>();
    List<PlannedEvent> restores = new ArrayList<>();
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      if (step.event().effect() instanceof Effect.Flap flap) {
        List<PlannedLink> chosen = List.of(links.get(flaps.choose(i, flap)));
        listed.add(
            new PlannedEvent(
                step.at(), new Action.Break(chosen, flap.silent()), PlannedEvent.Origin.FLAP));
        if (flap.downFor() != null
            && step.at().plus(flap.downFor()).compareTo(scenario.duration()) <= 0) {
          restores.add(
              new PlannedEvent(
                  step.at().plus(flap.downFor()),
                  new Action.Restore(chosen),
                  PlannedEvent.Origin.FLAP));
        }
      } else {
        listed.add(new PlannedEvent(step.at(), action(step.event()), PlannedEvent.Origin.LISTED));
      }
    }
    // The sort is stable. At one instant a flapped link is back before the next one goes, and a
    // listed change has the last word over a trace.
    List<PlannedEvent> events = new ArrayList<>(restores);
    events.addAll(endsOfCpuLoads());
    events.addAll(moves);
    events.addAll(new TracePlanner(links, budget).plan(scenario));
    events.addAll(listed);
    events.sort(Comparator.comparing(PlannedEvent::at));
    return List.copyOf(events);
  }

  private BitSet unsteadyLinks(List<PlannedEvent> moves) {
    Set<Radio> switched = new HashSet<>();
    for (Event event : scenario.events()) {
      if (event.effect() instanceof Effect.SwitchRadios power) {
        switched.addAll(power.radios());
      }
    }
    BitSet unsteady = new BitSet();
    links.stream()
        .filter(link -> !link.inRange() || link.radios().stream().anyMatch(switched::contains))
        .forEach(link -> unsteady.set(link.index()));
    for (PlannedEvent event : moves) {
      if (event.action() instanceof Action.Reach reach) {
        reach.links().forEach(link -> unsteady.set(link.index()));
      }
    }
    return unsteady;
  }

  /** A load that a later one has replaced by then has no end of its own. */
  private List<PlannedEvent> endsOfCpuLoads() {
    List<PlannedEvent> ends = new ArrayList<>();
    Map<String, Duration> nextLoad = new HashMap<>();
    for (int i = scenario.events().size() - 1; i >= 0; i--) {
      Event event = scenario.events().get(i);
      if (event.effect() instanceof Effect.LoadCpu load) {
        Duration limit = nextLoad.getOrDefault(load.node(), scenario.duration());
        if (load.length() != null && event.at().plus(load.length()).compareTo(limit) < 0) {
          ends.add(
              new PlannedEvent(
                  event.at().plus(load.length()),
                  new Action.LoadCpu(load.node(), Ratio.ZERO),
                  PlannedEvent.Origin.LISTED));
        }
        nextLoad.put(load.node(), event.at());
      }
    }
    return ends;
  }

  private Action action(Event event) {
    Effect effect = event.effect();
    if (effect instanceof Effect.Break cut) {
      return new Action.Break(resolve(cut.links(), event), cut.silent());
    }
    if (effect instanceof Effect.Restore restore) {
      return new Action.Restore(resolve(restore.links(), event));
    }
    if (effect instanceof Effect.Impair impair) {
      budget.spend(impair.links().size(), event.position());
      LinkChange change = impair.behaviour().start();
      return new Action.Impair(
          impair.links().stream()
              .map(
                  link ->
                      new Action.Change(
                          links.get(link.index()), link.flipped() ? change.flipped() : change))
              .toList());
    }
    if (effect instanceof Effect.ImpairController impair) {
      return new Action.ImpairController(impair.loss());
    }
    if (effect instanceof Effect.Stop stop) {
      return new Action.Stop(stop.target());
    }
    if (effect instanceof Effect.Start start) {
      return new Action.Start(start.target());
    }
    if (effect instanceof Effect.Migrate move) {
      return new Action.Migrate(move.host(), links.get(move.link().index()));
    }
    if (effect instanceof Effect.LoadCpu load) {
      return new Action.LoadCpu(load.node(), load.load());
    }
    if (effect instanceof Effect.SwitchRadios power) {
      return new Action.SwitchRadios(power.radios(), power.on());
    }
    if (effect instanceof Effect.InterfererOn on) {
      return new Action.InterfererOn(on.interferer());
    }
    if (effect instanceof Effect.InterfererOff off) {
      return new Action.InterfererOff(off.name());
    }
    if (effect instanceof Effect.Move move) {
      return new Action.Move(move.node(), move.waypoints(), move.metresPerSecond());
    }
    Effect.Exec exec = (Effect.Exec) effect;
    return new Action.Exec(exec.node(), exec.command());
  }

  private List<PlannedLink> resolve(List<LinkReference> references, Event event) {
    budget.spend(references.size(), event.position());
    return references.stream().map(link -> links.get(link.index())).toList();
  }
}
