package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Expectation;
import io.haulbed.orchestrator.scenario.Measure;
import io.haulbed.orchestrator.scenario.Radios;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * Everything that a lab and a run need, with nothing left to decide.
 *
 * @param folder the scenario file's folder, where the user's commands start
 * @param warmUp whether the ends of each flow ping each other before the clock starts
 * @param sessions what the mobile core does with GTP-U tunnels, in order of time
 * @param events in order of time, with flaps and traces expanded
 * @param warnings what is allowed but probably not meant
 */
public record Plan(
    String name,
    long seed,
    Duration duration,
    Path folder,
    List<PlannedNode> nodes,
    List<PlannedLink> links,
    Radios radios,
    Control control,
    boolean warmUp,
    Offload offload,
    List<PlannedFlow> flows,
    List<SessionStep> sessions,
    List<PlannedEvent> events,
    List<PlannedCapture> captures,
    List<Measure> measures,
    List<Expectation> expectations,
    List<String> warnings) {

  public List<PlannedHost> hosts() {
    return nodes.stream()
        .filter(PlannedHost.class::isInstance)
        .map(PlannedHost.class::cast)
        .toList();
  }

  public List<PlannedSwitch> switches() {
    return nodes.stream()
        .filter(PlannedSwitch.class::isInstance)
        .map(PlannedSwitch.class::cast)
        .toList();
  }
}
