package io.haulbed.controller.mode.meshte;

import io.haulbed.controller.mesh.CpuPolicy;
import io.haulbed.controller.mesh.Interference;
import io.haulbed.controller.mesh.LoadPolicy;
import io.haulbed.controller.mesh.MeshFlow;
import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.Radio;
import io.haulbed.controller.mesh.Verdict;
import io.haulbed.controller.mesh.Verdict.Impasse;
import io.haulbed.controller.mesh.Verdict.Move;
import io.haulbed.controller.meshview.MeshView;
import io.haulbed.controller.routing.Hop;
import io.haulbed.controller.routing.PathPolicy;
import io.haulbed.controller.routing.Route;
import io.haulbed.controller.telemetry.Telemetry;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Runs the policies after each round of reports, and carries out at most one move. */
final class Engineer {
  private static final double RELIEVED_SHARE = 0.9;

  private final Telemetry telemetry;
  private final MeshView view;
  private final LoadPolicy load;
  private final CpuPolicy cpu;
  private final Decisions decisions;
  private final int window;

  // The impasses that the journal already has.
  private final Set<Radio> knownRadios = new HashSet<>();
  private final Set<Long> knownHogs = new HashSet<>();

  /** Whether the averages were started afresh to check a verdict of the load policy. */
  private boolean checking;

  Engineer(
      Telemetry telemetry, MeshTeFlags flags, MeshView view, CpuPolicy cpu, Decisions decisions) {
    this.telemetry = telemetry;
    this.view = view;
    this.load = flags.loadPolicy();
    this.cpu = cpu;
    this.decisions = decisions;
    this.window = flags.mesh.averageSamples;
  }

  void round(Collection<Route> routes) {
    view.refresh();
    view.search().model().links().stream()
        .mapToLong(MeshLink::origin)
        .distinct()
        .forEach(
            node ->
                telemetry
                    .of(node)
                    .ifPresent(state -> state.cpu().ifPresent(busy -> cpu.observe(node, busy))));
    List<MeshFlow<Route>> flows = new ArrayList<>();
    for (Route route : routes) {
      List<Hop> path = route.path();
      view.flow(route, path, hop -> route.cookie(path, hop)).ifPresent(flows::add);
    }
    if (!relieveCpus(flows) && telemetry.samplesSinceForgetting() >= window) {
      balanceLoad(flows);
    }
  }

  private boolean relieveCpus(List<MeshFlow<Route>> flows) {
    Verdict<Route, Long> verdict = cpu.decide(view.search(), flows);
    knownHogs.retainAll(cpu.hogged());
    for (Impasse<Long> impasse : verdict.impasses()) {
      if (knownHogs.add(impasse.place())) {
        decisions.impasse("cpu", impasse.reason());
      }
    }
    return verdict.move().isPresent() && carryOut("cpu", verdict.move().get());
  }

  /**
   * An average that spans a change of load describes no state that the network was ever in. So
   * whatever a verdict would do is put off once, until the averages hold only later samples.
   */
  private void balanceLoad(List<MeshFlow<Route>> flows) {
    Verdict<Route, Radio> verdict = load.decide(view.search(), flows, cpu.hogged());
    forgetRelievedRadios();
    List<Impasse<Radio>> news =
        verdict.impasses().stream().filter(each -> !knownRadios.contains(each.place())).toList();
    if (verdict.move().isEmpty() && news.isEmpty()) {
      checking = false;
    } else if (!checking) {
      telemetry.forgetLoads();
      checking = true;
    } else {
      journal(news);
      checking = verdict.move().isPresent() && !carryOut("load", verdict.move().get());
    }
  }

  /** Radios that hear each other are congested together, so one entry speaks for a channel. */
  private void journal(List<Impasse<Radio>> impasses) {
    Set<Integer> channels = new HashSet<>();
    for (Impasse<Radio> impasse :
        impasses.stream().sorted(Comparator.comparing(each -> each.flows() == 0)).toList()) {
      knownRadios.add(impasse.place());
      if (channels.add(impasse.place().channel())) {
        decisions.impasse("load", impasse.reason());
      }
    }
  }

  /**
   * With a margin, so that a radio that hovers at the threshold is not journalled time and again.
   */
  private void forgetRelievedRadios() {
    Interference interference = view.search().model().interference();
    double[] state = interference.state();
    for (int radio = 0; radio < state.length; radio++) {
      if (state[radio] <= load.threshold() * RELIEVED_SHARE) {
        knownRadios.remove(interference.radios().get(radio));
      }
    }
  }

  private boolean carryOut(String policy, Move<Route> move) {
    Route route = move.flow().key();
    List<Hop> old = route.path();
    List<Hop> path = view.hops(move.path(), old.get(0).in(), old.get(old.size() - 1).out());
    Runnable onInstalled =
        () -> {
          forgetLoads();
          decisions.routed(policy, move.reason(), route.flow(), old, path);
        };
    boolean begun = route.move(new PathPolicy.Choice(path, onInstalled));
    if (begun) {
      // Now as well, since a move may take seconds, or fail half-way.
      forgetLoads();
    }
    return begun;
  }

  private void forgetLoads() {
    telemetry.forgetLoads();
    checking = false;
  }
}
