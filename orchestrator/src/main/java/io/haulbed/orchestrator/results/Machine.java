package io.haulbed.orchestrator.results;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where a run was made.
 *
 * @param tools versions, by the tool's name
 * @param container the name and ID of the image, if the run was made in a container
 * @param withoutRoot what the lab lacked, if the run was made without root
 */
public record Machine(
    String kernel,
    String cpu,
    int cores,
    long memoryBytes,
    Map<String, String> tools,
    @Nullable String container,
    @Nullable List<String> withoutRoot) {}
