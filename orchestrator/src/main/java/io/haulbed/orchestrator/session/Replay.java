package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Parts;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.Quantities;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Writes what users did to a lab as a scenario that {@code run} plays again. */
final class Replay {
  private static final Duration MARGIN = Duration.ofSeconds(1);
  private static final Duration LONGEST_TAIL = Duration.ofMinutes(1);

  private final Plan plan;
  private final Parts parts;
  private final ArrayNode events = Json.MAPPER.createArrayNode();
  private final ObjectNode traffic = Json.MAPPER.createObjectNode();

  /** Whether each broken link, by its name, is silently so. */
  private final Map<String, Boolean> broken = new HashMap<>();

  private final Set<String> stopped = new HashSet<>();

  private Replay(Plan plan) {
    this.plan = plan;
    parts = new Parts(plan);
  }

  /**
   * The scenario's text.
   *
   * @param deeds in order of time
   * @param opened when the saving shell began, which is time zero unless something came before
   */
  static String of(Origin origin, List<History.Deed> deeds, long opened, long now) {
    Replay replay = new Replay(Planner.plan(origin.scenario()));
    long zero =
        deeds.isEmpty() || deeds.get(0).nanos() - opened >= 0
            ? opened
            : deeds.get(0).nanos() - MARGIN.toNanos();
    Duration last = Duration.ZERO;
    for (History.Deed deed : deeds) {
      Duration at = Duration.ofNanos(deed.nanos() - zero).truncatedTo(ChronoUnit.MILLIS);
      last = Collections.max(List.of(last, replay.add(deed, at)));
    }
    Duration tail = Duration.ofNanos(now - zero).minus(last).truncatedTo(ChronoUnit.MILLIS);
    tail = Collections.min(List.of(LONGEST_TAIL, Collections.max(List.of(MARGIN, tail))));
    ObjectNode json = origin.network().put("duration", Quantities.format(last.plus(tail)));
    if (!replay.traffic.isEmpty()) {
      json.set("traffic", replay.traffic);
    }
    if (!replay.events.isEmpty()) {
      json.set("events", replay.events);
    }
    if (!origin.plan(json).links().equals(replay.plan.links())) {
      throw new LabException("this lab's links cannot be written as a scenario of one file");
    }
    return Origin.yaml(json);
  }

  /** Returns the time at which the deed is over. */
  private Duration add(History.Deed deed, Duration at) {
    if (deed instanceof History.Traffic flow) {
      ObjectNode keys = flow.keys().deepCopy();
      // A scenario cannot have a flow between parts of the network that nothing joins.
      if (parts.of(keys.path("from").asText()).equals(parts.of(keys.path("to").asText()))) {
        keys.put("start", Quantities.format(at)).put("for", Quantities.format(flow.length()));
        // A user's programs sent it outside any tunnel.
        plan.control().mobileCore().ifPresent(any -> keys.put("teid", "none"));
        traffic.set(keys.path("type").asText() + "-" + (traffic.size() + 1), keys);
      }
      return at.plus(flow.length());
    }
    if (deed instanceof History.OnLinks change) {
      add(change.action(), at);
    } else if (deed instanceof History.Event event && changesState(event.keys())) {
      event(at).setAll(event.keys());
    }
    return at;
  }

  /** In a run, a user may undo what the scenario did, and the scenario's events are not saved. */
  private boolean changesState(ObjectNode keys) {
    return keys.has("stop")
        ? stopped.add(keys.path("stop").asText())
        : !keys.has("start") || stopped.remove(keys.path("start").asText());
  }

  /** A scenario may not break a broken link or restore a whole one, as a user may. */
  private void add(Action action, Duration at) {
    if (action instanceof Action.Break cut) {
      for (PlannedLink link : cut.links()) {
        Boolean before = broken.put(link.name(), cut.silent());
        if (before != null && before == cut.silent()) {
          continue;
        }
        if (before != null) {
          event(at, "restore", link);
        }
        ObjectNode event = event(at, "break", link);
        if (cut.silent()) {
          event.put("silent", true);
        }
      }
    } else if (action instanceof Action.Restore restore) {
      for (PlannedLink link : restore.links()) {
        if (broken.remove(link.name()) != null) {
          event(at, "restore", link);
        }
      }
    } else if (action instanceof Action.Impair impair) {
      impair
          .changes()
          .forEach(each -> event(at, "impair", each.link()).setAll(Origin.keys(each.change())));
    }
  }

  private ObjectNode event(Duration at, String action, PlannedLink link) {
    ObjectNode event = event(at);
    if (plan.links().stream().filter(each -> each.endpoints().containsAll(link.endpoints())).count()
        > 1) {
      return event.put(action, link.name());
    }
    link.endpoints().forEach(event.putArray(action)::add);
    return event;
  }

  private ObjectNode event(Duration at) {
    return events.addObject().put("at", Quantities.format(at));
  }
}
