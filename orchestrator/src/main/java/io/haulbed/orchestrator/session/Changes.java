package io.haulbed.orchestrator.session;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.Lab;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.reader.Origin;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.run.CpuLoads;
import io.haulbed.orchestrator.run.Happening;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Node;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;

/** Carries out what users ask of a lab, one change at a time, and enters it in the history. */
final class Changes {
  private static final Set<String> RADIO_EVENTS =
      Set.of("radio-off", "radio-on", "interferer-on", "interferer-off");

  private final Lab lab;
  private final Origin origin;
  private final History history;
  private final Consumer<Happening> onChange;
  private final CpuLoads loads;
  private final ArrayNode radioEvents = Json.MAPPER.createArrayNode();

  Changes(Lab lab, Origin origin, History history, Consumer<Happening> onChange) {
    this.lab = lab;
    this.origin = origin;
    this.history = history;
    this.onChange = onChange;
    loads =
        new CpuLoads(
            lab,
            ended -> history.say(System.nanoTime(), "lab", String.valueOf(ended.getMessage())));
  }

  synchronized String onLinks(Action action, String who) {
    Happening happening = Happening.of(action, lab);
    history.add(new History.OnLinks(happening.nanos(), action));
    return tell(happening, who);
  }

  synchronized String stopOrStart(boolean stop, String target, String who) {
    Control control = lab.plan().control();
    if ((target.equals(Node.CONTROLLER) && control.controller().isEmpty())
        || (target.equals(Node.AGENTS) && control.agents().isEmpty())) {
      throw new InvalidInputException("mode " + control.mode() + " has no " + target);
    }
    if (history.isStopped(target) == stop) {
      throw new InvalidInputException(target + (stop ? " is already stopped" : " is not stopped"));
    }
    Happening happening =
        Happening.of(stop ? new Action.Stop(target) : new Action.Start(target), lab);
    ObjectNode keys = Json.MAPPER.createObjectNode().put(happening.type(), target);
    history.add(new History.Event(happening.nanos(), keys));
    return tell(happening, who);
  }

  /** A radio event or a CPU load. The scenario's reader checks it, after the earlier ones. */
  synchronized String event(String action, String subject, List<Setting> settings, String who) {
    boolean onRadios = RADIO_EVENTS.contains(action);
    if (!onRadios && !action.equals("cpu-load")) {
      throw new InvalidInputException("a running lab takes no event " + action);
    }
    if (action.equals("interferer-on") && !lab.modelsRadios()) {
      throw new InvalidInputException(
          "backend " + lab.backend() + " has no interferers: its frames take no airtime");
    }
    ObjectNode keys = Json.MAPPER.createObjectNode().put(action, subject);
    for (Setting setting : settings) {
      switch (setting.key()) {
        case "channel", "load" -> keys.put(setting.key(), setting.value());
        case "near" -> List.of(setting.value().split(",", -1)).forEach(keys.putArray("near")::add);
        default ->
            throw new InvalidInputException(action + " takes no " + setting.key() + "; see `help`");
      }
    }
    ObjectNode timed = keys.deepCopy().put("at", "0s");
    ObjectNode scenario = origin.network();
    scenario.putArray("events").addAll(radioEvents).add(timed);
    Action last = lastAction(scenario);
    Happening happening =
        last instanceof Action.LoadCpu load ? loads.set(load) : Happening.of(last, lab);
    if (onRadios) {
      radioEvents.add(timed);
    }
    history.add(new History.Event(happening.nanos(), keys));
    return tell(happening, who);
  }

  private Action lastAction(ObjectNode scenario) {
    try {
      List<PlannedEvent> planned = origin.plan(scenario).events();
      return planned.get(planned.size() - 1).action();
    } catch (InvalidInputException e) {
      // The user gave no time.
      throw new InvalidInputException(String.valueOf(e.getMessage()).replace(" at 0s,", ","));
    }
  }

  private String tell(Happening happening, String who) {
    history.add(happening, who);
    onChange.accept(happening);
    return happening.summary();
  }
}
