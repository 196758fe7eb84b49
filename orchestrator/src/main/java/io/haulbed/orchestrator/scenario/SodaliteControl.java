package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Mode {@code sodalite}: each flow is a pair of GTP-U tunnels with main and backup paths. */
public record SodaliteControl(
    Discovery discovery,
    Channel channel,
    List<String> controllerArguments,
    List<String> agentArguments,
    MobileCore core)
    implements Control {
  @Override
  public String mode() {
    return "sodalite";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(mode(), controllerArguments);
  }

  @Override
  public Optional<Agents> agents() {
    return Optional.of(
        new Agents(
            Stream.concat(
                    Stream.of("--role", "telemetry,reroute", "--watch-after-input"),
                    agentArguments.stream())
                .toList(),
            Set.of(
                Agents.Input.TRUNK_PORTS,
                Agents.Input.RADIOS,
                Agents.Input.RETRIES,
                Agents.Input.START),
            new Agents.Readiness("watching", "true", "hear its neighbours' beacons")));
  }

  @Override
  public Optional<MobileCore> mobileCore() {
    return Optional.of(core);
  }

  @Override
  public List<Tally> tallies() {
    Map<String, Object> setup = Map.of("action", "setup");
    return List.of(
        new Tally("alarms", "link-alarm", Map.of()),
        new Tally("false-alarms", "link-alarm", Map.of("false_alarm", true)),
        Tally.meanTime(
            "beacon-detection",
            "link-alarm",
            Map.of("cause", "beacons", "false_alarm", false),
            "detection_ms"),
        Tally.meanTime(
            "retry-detection",
            "link-alarm",
            Map.of("cause", "retries", "false_alarm", false),
            "detection_ms"),
        Tally.meanTime("agent-time", "link-alarm", Map.of(), "agent_ms"),
        Tally.meanTime("reroute-time", "local-reroute", Map.of(), "agent_ms"),
        Tally.moves("load"),
        new Tally("sessions", "session", setup),
        new Tally("confirmed-sessions", "session-confirmed", setup),
        Tally.meanTime("setup-time", "session", setup, "took_ms"),
        new Tally("rules", "rules", Map.of(), Tally.Method.MAX, "rules", Metric.Unit.COUNT),
        new Tally(
            "signalling",
            "session",
            Map.of(),
            Tally.Method.BITS_PER_SECOND,
            "switch_bytes",
            Metric.Unit.BITS_PER_SECOND));
  }
}
