package io.haulbed.controller.mesh;

import java.util.Comparator;

/**
 * A flow and the path that it has now.
 *
 * @param key the caller's name for it
 */
public record MeshFlow<K>(K key, MeshPath path, Traffic traffic) {
  static final Comparator<MeshFlow<?>> HEAVIEST_FIRST =
      (a, b) -> Double.compare(b.traffic.bitsPerSecond(), a.traffic.bitsPerSecond());
}
