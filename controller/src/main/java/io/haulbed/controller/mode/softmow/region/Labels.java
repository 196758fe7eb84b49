package io.haulbed.controller.mode.softmow.region;

import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.wan.Directory;
import java.util.BitSet;

/**
 * One controller's MPLS labels and version numbers. No two controllers share a label, since a link
 * may pass from one to the other; nor does a controller share one with its predecessor, whose rules
 * carry traffic until they are replaced.
 */
public final class Labels {
  private static final int FIRST = 16;
  private static final int END = 1 << 20;

  private final int first;
  private final int count;
  private final BitSet taken = new BitSet();
  private int next;
  private long version;

  /**
   * Takes the region's share.
   *
   * @param boot how many processes have run this controller before
   */
  public Labels(Directory directory, String region, int boot) {
    count = (END - FIRST) / (2 * directory.layout().regions().size());
    first = FIRST + count * (2 * directory.index(region) + boot % 2);
    version = (long) boot << 40;
  }

  /** Goes round, so that a label rests for as long as it can. */
  int take() {
    int free = taken.nextClearBit(next) < count ? taken.nextClearBit(next) : taken.nextClearBit(0);
    if (free >= count) {
      throw new Denied(Denied.UNMET, "all " + count + " labels of a controller are in use");
    }
    taken.set(free);
    next = free + 1;
    return first + free;
  }

  void free(int label) {
    taken.clear(label - first);
  }

  long nextVersion() {
    return ++version;
  }
}
