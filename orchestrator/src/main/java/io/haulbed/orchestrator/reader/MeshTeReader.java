package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.MeshTeControl;

/** Reads the settings of mode {@code mesh-te}. Thresholds default to the paper's. */
final class MeshTeReader {
  private final ModeFlags flags;

  MeshTeReader(Fields fields, Problems problems) {
    flags = new ModeFlags(fields);
    flags.passChoice("bootstrap", "wcett", "hop-count");
    flags.passChoice("move-if", "improves", "relieves");
    flags.passPercentage("min-gain", 0.03);
    if (flags.passPercentage("cpu-threshold", 0.8) <= flags.passPercentage("cpu-margin", 0.1)) {
      problems.add(
          fields.position(fields.has("cpu-margin") ? "cpu-margin" : "cpu-threshold"),
          "'cpu-margin' (10% unless given) must be below 'cpu-threshold'");
    }
  }

  Control control(Discovery discovery, Channel channel, MeshReader mesh) {
    return new MeshTeControl(
        discovery, channel, mesh.controller.and(flags), mesh.agents.arguments());
  }
}
