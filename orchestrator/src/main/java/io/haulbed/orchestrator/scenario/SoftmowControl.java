package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Mode {@code softmow}: a tree of controllers sets up label-switched paths. */
public record SoftmowControl(Discovery discovery, Channel channel, CellularWan settings)
    implements Control {
  @Override
  public String mode() {
    return "softmow";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(mode(), List.of());
  }

  @Override
  public Optional<CellularWan> wan() {
    return Optional.of(settings);
  }

  @Override
  public List<Tally> tallies() {
    Map<String, Object> dedicated = Map.of("action", "setup", "dedicated", true);
    Map<String, Object> leaf = Map.of("level", 1);
    Map<String, Object> root = Map.of("root", true);
    String round = "discovery-round";
    return List.of(
        new Tally("bearers", "bearer", Map.of("action", "setup")),
        new Tally("bearer-hops", "bearer", dedicated, Tally.Method.MEAN, "hops", Metric.Unit.COUNT),
        new Tally("idle-releases", "bearer", Map.of("action", "idle")),
        new Tally("refusals", "bearer-refused", Map.of()),
        new Tally("handovers", "handover", Map.of()),
        new Tally("inter-region-handovers", "handover", Map.of("inter_region", true)),
        Tally.meanTime("handover-time", "handover", Map.of(), "took_ms"),
        new Tally("masked-repairs", "repair", Map.of("masked", true)),
        new Tally("unmasked-repairs", "repair", Map.of("masked", false)),
        new Tally("takeovers", "master", Map.of()),
        new Tally("moved-switches", "switch-moved", Map.of()),
        Tally.meanTime("leaf-discovery", round, leaf, "took_ms"),
        Tally.meanTime("root-discovery", round, root, "took_ms"),
        new Tally(
            "exposed-ports", round, leaf, Tally.Method.MEAN, "exposed_ratio", Metric.Unit.RATIO),
        new Tally(
            "hidden-links",
            round,
            root,
            Tally.Method.MEAN,
            "hidden_links_ratio",
            Metric.Unit.RATIO));
  }
}
