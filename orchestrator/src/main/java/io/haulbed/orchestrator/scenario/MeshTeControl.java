package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Mode {@code mesh-te}: agents report channel and CPU load, and the controller moves flows away
 * from both.
 */
public record MeshTeControl(
    Discovery discovery,
    Channel channel,
    List<String> controllerArguments,
    List<String> agentArguments)
    implements Control {
  @Override
  public String mode() {
    return "mesh-te";
  }

  @Override
  public Optional<ControllerProgram> controller() {
    return discovery.controller(mode(), controllerArguments);
  }

  @Override
  public Optional<Agents> agents() {
    return Optional.of(
        new Agents(
            Stream.concat(Stream.of("--role", "telemetry"), agentArguments.stream()).toList(),
            Set.of(Agents.Input.RADIOS),
            null));
  }

  @Override
  public List<Tally> tallies() {
    return List.of(Tally.moves("load"), Tally.moves("cpu"));
  }
}
