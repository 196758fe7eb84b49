package io.haulbed.controller.tunnels;

import com.google.common.collect.ImmutableMap;
import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.List;
import java.util.Map;

/**
 * A planned tunnel.
 *
 * @param id its B-VID, unique in its area
 * @param edition a digest of the plan, so that a new plan can stand beside the old until traffic
 *     has moved
 * @param roles by node; the destination has none
 * @param unprotected the hops of the primary path whose failure cuts it
 */
public record Tunnel(
    int id, int edition, List<Arc> primary, Map<Long, NodeRole> roles, List<Arc> unprotected) {
  static Tunnel of(
      int area, int id, List<Arc> primary, Map<Long, NodeRole> roles, List<Arc> unprotected) {
    Hasher digest = Hashing.murmur3_32_fixed().newHasher().putInt(area).putInt(id);
    roles.forEach(
        (node, role) -> {
          digest
              .putLong(node)
              .putInt(role.place())
              .putInt(role.next())
              .putInt(role.detour())
              .putInt(role.back());
          role.recovers().forEach(digest::putInt);
        });
    return new Tunnel(
        id,
        digest.hash().asInt(),
        List.copyOf(primary),
        ImmutableMap.copyOf(roles),
        List.copyOf(unprotected));
  }

  List<NodeRole.Entry> entriesAt(long node) {
    NodeRole role = roles.get(node);
    return role == null ? List.of() : role.entries();
  }

  public long destination() {
    return primary.get(primary.size() - 1).to();
  }
}
