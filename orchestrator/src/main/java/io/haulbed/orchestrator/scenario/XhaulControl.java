package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Mode {@code xhaul}: tenants' segments over tunnels that fail over in the data plane. */
public record XhaulControl(Discovery discovery, Channel channel, Slices tenants, Bfd linkWatch)
    implements Control {
  /** The timeline's entry for a plan of the tunnels. */
  public static final String PLAN = "tunnel-plan";

  @Override
  public String mode() {
    return "xhaul";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(mode(), List.of("--slices", Slices.FILE));
  }

  @Override
  public Optional<Agents> agents() {
    return Optional.of(
        new Agents(
            List.of("--role", "slices"),
            Set.of(),
            new Agents.Readiness("kept", "true", "install its tables")));
  }

  @Override
  public Optional<Slices> slices() {
    return Optional.of(tenants);
  }

  @Override
  public Optional<Bfd> bfd() {
    return Optional.of(linkWatch);
  }

  @Override
  public List<Tally> tallies() {
    return List.of(
        most("tunnels", "tunnels"),
        most("tunnel-entries", "most_entries"),
        most("unprotected-links", "unprotected_links"),
        new Tally("shortcuts", "shortcut", Map.of()),
        Tally.meanTime("shortcut-time", "shortcut", Map.of(), "agent_ms"),
        Tally.meanTime("migration-time", "migrated", Map.of(), "prepare_ms"));
  }

  private static Tally most(String figure, String key) {
    return new Tally(figure, PLAN, Map.of(), Tally.Method.MAX, key, Metric.Unit.COUNT);
  }
}
