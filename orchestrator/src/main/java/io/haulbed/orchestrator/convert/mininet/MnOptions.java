package io.haulbed.orchestrator.convert.mininet;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The options of an mn command line that bear on the scenario, as they were written.
 *
 * @param others the remaining options, each with its value
 */
public record MnOptions(
    @Nullable String topo,
    List<String> custom,
    String link,
    boolean mac,
    String ipBase,
    String switchType,
    String hostType,
    List<String> controllers,
    List<String> tests,
    List<String> others) {}
