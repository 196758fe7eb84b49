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
 * @param posts by node; the destination has none
 * @param unprotected the hops of the primary path whose failure cuts it
 */
public record Tunnel(
    int id, int edition, List<Arc> primary, Map<Long, Post> posts, List<Arc> unprotected) {
  static Tunnel of(
      int area, int id, List<Arc> primary, Map<Long, Post> posts, List<Arc> unprotected) {
    Hasher digest = Hashing.murmur3_32_fixed().newHasher().putInt(area).putInt(id);
    posts.forEach(
        (node, post) -> {
          digest
              .putLong(node)
              .putInt(post.place())
              .putInt(post.next())
              .putInt(post.detour())
              .putInt(post.back());
          post.recovers().forEach(digest::putInt);
        });
    return new Tunnel(
        id,
        digest.hash().asInt(),
        List.copyOf(primary),
        ImmutableMap.copyOf(posts),
        List.copyOf(unprotected));
  }

  List<Post.Entry> entriesAt(long node) {
    Post post = posts.get(node);
    return post == null ? List.of() : post.entries();
  }

  public long destination() {
    return primary.get(primary.size() - 1).to();
  }
}
