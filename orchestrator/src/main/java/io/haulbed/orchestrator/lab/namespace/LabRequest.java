package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.ExportedImage;
import io.haulbed.orchestrator.plan.Plan;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What to build.
 *
 * @param command the orchestrator's command that wants the lab, for {@code list}
 * @param images those that the plan's hosts name
 * @param logs where daemons log; null for a folder that vanishes with the lab
 * @param progress takes a line for the user at each stage
 * @param cancelled turns true when the user no longer wants the lab
 */
public record LabRequest(
    String name,
    String command,
    Plan plan,
    Backend backend,
    Map<String, ExportedImage> images,
    @Nullable Path logs,
    Consumer<String> progress,
    BooleanSupplier cancelled) {}
