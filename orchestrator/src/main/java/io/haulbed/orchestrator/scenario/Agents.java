package io.haulbed.orchestrator.scenario;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a lab must know to start a mode's node agents.
 *
 * @param inputs what each agent is told of its own node
 * @param ready null if the lab need not wait for them
 */
public record Agents(List<String> arguments, Set<Input> inputs, @Nullable Readiness ready) {

  /** None of these tells an agent of another node, or of an event. */
  public enum Input {
    TRUNK_PORTS,
    HOST_PORTS,
    /** Where to read its radios' counters. */
    RADIOS,
    /** Where its link driver reports frames that met the retry limit. */
    RETRIES,
    /** A line on standard input, once the lab is built. */
    START
  }

  /**
   * An agent is ready while the latest value of a key in its journal is this one.
   *
   * @param words complete "the agent of s1 to ..."
   */
  public record Readiness(String key, String value, String words) {}

  static Optional<Agents> onHybridNodes(String... arguments) {
    return Optional.of(
        new Agents(
            Stream.concat(
                    Stream.of(arguments), Stream.of("--probe-after-input", "--start-up-ms", "0"))
                .toList(),
            Set.of(Input.TRUNK_PORTS, Input.HOST_PORTS, Input.START),
            new Readiness("mode", "centralized", "be in centralized mode")));
  }
}
