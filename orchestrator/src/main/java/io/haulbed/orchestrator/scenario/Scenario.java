package io.haulbed.orchestrator.scenario;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/**
 * A checked scenario, with its topology generated and every reference resolved.
 *
 * @param folder the scenario file's folder
 * @param events in order of time; equal times keep the file's order
 * @param warnings what is allowed but probably not meant
 */
public record Scenario(
    String name,
    long seed,
    Duration duration,
    Path folder,
    List<Node> nodes,
    List<Link> links,
    Radios radios,
    Control control,
    boolean warmUp,
    boolean offload,
    List<Flow> flows,
    List<Event> events,
    List<Capture> captures,
    List<Measure> measures,
    List<Expectation> expectations,
    List<String> warnings) {}
