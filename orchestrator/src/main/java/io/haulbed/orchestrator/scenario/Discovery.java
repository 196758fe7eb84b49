package io.haulbed.orchestrator.scenario;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** How Haulbed's controller probes links. */
public record Discovery(Duration lldpInterval, Duration linkTimeout) {
  /** The controller, in a mode and with these timers. */
  Optional<ControllerProgram> controller(String mode, List<String> modeArguments) {
    List<String> arguments = new ArrayList<>(List.of("--mode", mode));
    arguments.addAll(modeArguments);
    arguments.addAll(List.of("--lldp-interval-ms", Long.toString(lldpInterval.toMillis())));
    arguments.addAll(List.of("--link-timeout-ms", Long.toString(linkTimeout.toMillis())));
    return Optional.of(new ControllerProgram.BuiltIn(List.copyOf(arguments)));
  }
}
