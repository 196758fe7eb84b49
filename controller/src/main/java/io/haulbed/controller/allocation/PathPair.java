package io.haulbed.controller.allocation;

import io.haulbed.controller.mesh.MeshLink;
import io.haulbed.controller.mesh.MeshPath;
import io.haulbed.controller.mesh.Radio;
import java.util.HashSet;
import java.util.OptionalDouble;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A flow's two paths.
 *
 * @param backup null if there is no other path, or the policy sets up none
 */
public record PathPair(MeshPath main, @Nullable MeshPath backup) {

  /**
   * The share of the main path's radios, sending or receiving, that the backup does without
   * (section VI-A). Empty if there is no backup, or the main path uses no radio.
   */
  public OptionalDouble reliability() {
    if (backup == null) {
      return OptionalDouble.empty();
    }
    Set<Radio> shared = radios(backup);
    return radios(main).stream().mapToDouble(radio -> shared.contains(radio) ? 0 : 1).average();
  }

  private static Set<Radio> radios(MeshPath path) {
    Set<Radio> radios = new HashSet<>();
    for (MeshLink link : path.links()) {
      if (link.air() != null) {
        radios.add(new Radio(link.origin(), link.air().channel()));
        radios.add(new Radio(link.receiver(), link.air().channel()));
      }
    }
    return radios;
  }
}
