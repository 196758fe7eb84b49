package io.haulbed.orchestrator.convert.script;

import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedEvent;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Impairment;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Quantities;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Plays a plan's events on paper, and writes what each does to carriers and shapes. */
final class EventRows {
  private static final String BROKEN = "broken";
  private static final String OUT_OF_RANGE = "out of range";

  /** A link's values at the moment, and all that keeps its carrier down. */
  private static final class State {
    final PlannedLink link;
    final Set<Object> downFor = new HashSet<>();
    Impairment forward;
    Impairment reverse;
    boolean silent;

    State(PlannedLink link) {
      this.link = link;
      this.forward = link.forward();
      this.reverse = link.reverse();
    }
  }

  private final Plan plan;
  private final Omissions omissions;
  private final List<State> states;
  private final List<Python> rows = new ArrayList<>();
  private Duration now = Duration.ZERO;

  private EventRows(Plan plan, Omissions omissions) {
    this.plan = plan;
    this.omissions = omissions;
    this.states = plan.links().stream().map(State::new).toList();
    states.stream().filter(s -> !s.link.inRange()).forEach(s -> s.downFor.add(OUT_OF_RANGE));
  }

  static List<Python> of(Plan plan, Omissions omissions) {
    EventRows events = new EventRows(plan, omissions);
    plan.events().forEach(events::play);
    return events.rows;
  }

  private void play(PlannedEvent event) {
    now = event.at();
    Action action = event.action();
    if (action instanceof Action.Break cut) {
      cut.links().forEach(link -> setBroken(state(link), !cut.silent(), cut.silent()));
    } else if (action instanceof Action.Restore restore) {
      restore.links().forEach(link -> setBroken(state(link), false, false));
    } else if (action instanceof Action.Impair impair) {
      impair.changes().forEach(this::impair);
    } else if (action instanceof Action.Stop stop) {
      setStopped(stop.target(), true);
    } else if (action instanceof Action.Start start) {
      setStopped(start.target(), false);
    } else if (action instanceof Action.Exec exec) {
      exec(exec);
    } else if (action instanceof Action.Reach reach) {
      reach.links().forEach(link -> setDown(state(link), OUT_OF_RANGE, !reach.inRange()));
    } else if (action instanceof Action.SwitchRadios radios) {
      radios
          .radios()
          .forEach(radio -> setDown(link -> link.radios().contains(radio), radio, !radios.on()));
    } else if (!(action instanceof Action.Move)) {
      // What a move does to links is in events of their own.
      leaveOut(describe(action));
    }
  }

  private static String describe(Action action) {
    if (action instanceof Action.OnRadios radios) {
      return radios.type();
    }
    if (action instanceof Action.Migrate move) {
      return "migrate of " + move.host();
    }
    if (action instanceof Action.LoadCpu load) {
      return "cpu-load in " + load.node();
    }
    return action instanceof Action.ImpairController
        ? "impair of the controller"
        : action.toString();
  }

  private void exec(Action.Exec exec) {
    if (plan.hosts().stream().noneMatch(host -> host.name().equals(exec.node()))) {
      // Mininet's switches and controllers live in the machine's own network.
      leaveOut("exec in " + exec.node() + ", which has no namespace in Mininet,");
      return;
    }
    omissions.add(
        "the device name eth0 and the scenario's folder, for exec; a host's device is like h1-eth0,"
            + " and commands start in the current folder");
    add("execute", List.of(Python.text(exec.node()), Python.texts(exec.command())));
  }

  private void impair(Action.Change change) {
    State state = state(change.link());
    state.forward = change.change().forward().applyTo(state.forward);
    state.reverse = change.change().reverse().applyTo(state.reverse);
    if (!state.silent) {
      reshape(state, Shapes.of(state.link, state.forward, state.reverse, omissions));
    }
  }

  private void setBroken(State state, boolean down, boolean silent) {
    if (silent != state.silent) {
      state.silent = silent;
      reshape(
          state,
          silent
              ? List.of(Python.code("SILENCE"))
              : Shapes.of(state.link, state.forward, state.reverse, omissions));
    }
    setDown(state, BROKEN, down);
  }

  private void setStopped(String target, boolean stopped) {
    if (Node.isDaemon(target)) {
      leaveOut((stopped ? "stop" : "start") + " of the " + target);
      return;
    }
    if (plan.switches().stream().anyMatch(node -> node.name().equals(target))) {
      omissions.add("the loss of a stopped switch's rules; only its links go down", target);
    }
    setDown(link -> link.endpoints().contains(target), List.of("stopped", target), stopped);
  }

  private void setDown(Predicate<PlannedLink> which, Object reason, boolean down) {
    states.stream().filter(s -> which.test(s.link)).forEach(s -> setDown(s, reason, down));
  }

  private void setDown(State state, Object reason, boolean down) {
    boolean wasUp = state.downFor.isEmpty();
    if (down) {
      state.downFor.add(reason);
    } else {
      state.downFor.remove(reason);
    }
    if (wasUp != state.downFor.isEmpty()) {
      add(wasUp ? "link_down" : "link_up", List.of(Python.text(state.link.name())));
    }
  }

  private void reshape(State state, List<Python> shapes) {
    List<Python> arguments = new ArrayList<>(List.of(Python.text(state.link.name())));
    arguments.addAll(shapes);
    add("reshape", arguments);
  }

  private void add(String method, List<Python> arguments) {
    List<Python> row = new ArrayList<>(List.of(Python.seconds(now), Python.text(method)));
    row.addAll(arguments);
    rows.add(Python.call("", row));
  }

  private void leaveOut(String what) {
    omissions.add("events", what + " at " + Quantities.format(now));
  }

  private State state(PlannedLink link) {
    return states.get(link.index());
  }
}
