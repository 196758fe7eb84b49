package io.haulbed.controller.tunnels;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * What one node does for one tunnel (section IV-B, figures 5 to 8). Ports that it lacks are {@link
 * #NONE}.
 *
 * @param place its position on the primary path, which is also its F-ID; {@link #BACKUP} off it
 * @param detour the port at which its backup subpath begins
 * @param back the port to the node before it on the primary path
 * @param recovers the F-IDs of the packets that it turns onto its backup subpath
 */
public record NodeRole(int place, int next, int detour, int back, List<Integer> recovers) {
  public static final int NONE = 0;
  public static final int BACKUP = -1;

  /** As an entry's F-ID it matches all, and as a bucket's it changes nothing. */
  public static final int ANY = -1;

  /** A port to leave by if it is live, and the F-ID to leave with. */
  public record Bucket(int port, int failure) {}

  /**
   * A flow entry. One for a given F-ID points to a fast-failover group, and comes before one for
   * any.
   */
  public record Entry(int failure, List<Bucket> buckets) {}

  static NodeRole backup(int next) {
    return new NodeRole(BACKUP, next, NONE, NONE, List.of());
  }

  public List<Entry> entries() {
    if (place == BACKUP) {
      return List.of(new Entry(ANY, List.of(new Bucket(next, ANY))));
    }
    List<Entry> entries = new ArrayList<>(List.of(new Entry(0, onward())));
    recovers.forEach(failure -> entries.add(new Entry(failure, recovery())));
    // At the source, a packet that nobody could help matches nothing and is dropped.
    if (back != NONE) {
      entries.add(new Entry(ANY, List.of(new Bucket(back, ANY))));
    }
    return entries;
  }

  /** The group for packets with no F-ID. */
  public List<Bucket> onward() {
    return existing(new Bucket(next, ANY), new Bucket(detour, ANY), new Bucket(back, place));
  }

  /** The group for packets with an F-ID that it recovers. */
  public List<Bucket> recovery() {
    return existing(new Bucket(detour, 0), new Bucket(back, ANY));
  }

  /**
   * The group that the local agent gives packets with no F-ID once some have come back. The paper
   * gives them the recovery group, whose last bucket would send them back with no F-ID, into a
   * loop.
   */
  public List<Bucket> shortcut() {
    return existing(new Bucket(detour, ANY), new Bucket(next, ANY), new Bucket(back, place));
  }

  private static List<Bucket> existing(Bucket... buckets) {
    return Stream.of(buckets).filter(bucket -> bucket.port() != NONE).toList();
  }
}
