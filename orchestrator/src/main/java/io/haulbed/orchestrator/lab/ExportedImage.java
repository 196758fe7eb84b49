package io.haulbed.orchestrator.lab;

import java.util.List;

/**
 * A container image's files, and what it says about running them.
 *
 * @param archive the path of a tar file
 * @param environment as {@code KEY=VALUE}
 * @param user as {@code USER} or {@code USER:GROUP}, by name or number; empty for root
 */
public record ExportedImage(
    String id,
    String archive,
    List<String> entrypoint,
    List<String> command,
    List<String> environment,
    String workingFolder,
    String user) {}
