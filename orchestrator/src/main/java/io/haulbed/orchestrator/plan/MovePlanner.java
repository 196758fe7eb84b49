package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.radio.Reception;
import io.haulbed.orchestrator.radio.Terrain;
import io.haulbed.orchestrator.scenario.Effect;
import io.haulbed.orchestrator.scenario.Event;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.LinkReference;
import io.haulbed.orchestrator.scenario.Scenario;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/** Turns movement into changes of links: their rate and signal, and whether they are in range. */
final class MovePlanner {
  /** Values that an event gives a link. From then on they no longer follow the positions. */
  private record Setting(Duration at, LinkChange values) {}

  private final Map<Integer, Queue<Setting>> settings = new HashMap<>();
  private final Scenario scenario;
  private final Terrain terrain;
  private final ChangeBudget budget;
  private final Map<Duration, List<Action.Change>> changes = new TreeMap<>();
  private final Map<Duration, List<PlannedLink>> found = new TreeMap<>();
  private final Map<Duration, List<PlannedLink>> lost = new TreeMap<>();

  MovePlanner(Scenario scenario, ChangeBudget budget) {
    this.scenario = scenario;
    this.terrain = scenario.radios().terrain();
    this.budget = budget;
  }

  /**
   * At one instant, a link gets its values before it comes up, and one comes before another goes.
   */
  List<PlannedEvent> plan(List<PlannedLink> links) {
    // These count towards the plan's own budget later, as listed events.
    ChangeBudget noted = new ChangeBudget();
    scenario.events().forEach(event -> noteSettings(event, noted));
    for (PlannedLink link : links) {
      Integer channel = link.channel();
      if (channel != null && terrain.places(link.a().node(), link.b().node())) {
        follow(link, channel);
      }
    }
    List<PlannedEvent> events = new ArrayList<>();
    BiConsumer<Duration, Action> add =
        (at, action) -> events.add(new PlannedEvent(at, action, PlannedEvent.Origin.MOVE));
    changes.forEach((at, list) -> add.accept(at, new Action.Impair(List.copyOf(list))));
    found.forEach((at, list) -> add.accept(at, new Action.Reach(List.copyOf(list), true)));
    lost.forEach((at, list) -> add.accept(at, new Action.Reach(List.copyOf(list), false)));
    return events;
  }

  private void noteSettings(Event event, ChangeBudget noted) {
    if (event.effect() instanceof Effect.Impair impair && impair.behaviour().hasRadioValues()) {
      noted.spend(impair.links().size(), event.position());
      LinkChange values = impair.behaviour().start();
      for (LinkReference link : impair.links()) {
        settings
            .computeIfAbsent(link.index(), any -> new ArrayDeque<>())
            .add(new Setting(event.at(), link.flipped() ? values.flipped() : values));
      }
    }
  }

  private void follow(PlannedLink link, int channel) {
    Link written = scenario.links().get(link.index());
    Optional<Reception> before =
        terrain.reception(written.a(), written.b(), channel, Duration.ZERO);
    LinkChange own = written.behaviour().start();
    Queue<Setting> later = settings.getOrDefault(link.index(), new ArrayDeque<>());
    for (Duration at : terrain.changes(written.a(), written.b(), scenario.duration())) {
      while (!later.isEmpty() && later.element().at().compareTo(at) <= 0) {
        own = own.then(later.remove().values());
      }
      Optional<Reception> now = terrain.reception(written.a(), written.b(), channel, at);
      if (now.isPresent() != before.isPresent()) {
        (now.isPresent() ? found : lost).computeIfAbsent(at, any -> new ArrayList<>()).add(link);
      }
      if (now.isPresent() && !now.equals(before)) {
        ImpairmentChange values = ImpairmentChange.of(now.get());
        LinkChange change = new LinkChange(values, values).without(own);
        if (!change.equals(LinkChange.NONE)) {
          budget.spend(1, written.position());
          changes
              .computeIfAbsent(at, any -> new ArrayList<>())
              .add(new Action.Change(link, change));
        }
      }
      before = now;
    }
  }
}
