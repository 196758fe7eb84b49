package io.haulbed.controller.routing;

import java.util.HashMap;
import java.util.Map;

/**
 * Room that all switches share. None may take more than it leaves free, so one that floods gets
 * half at most, and the others still find some.
 */
final class Budget {
  private final Map<Long, Integer> taken = new HashMap<>();
  private int free;

  Budget(int size) {
    free = size;
  }

  /** Returns whether the switch got the room. */
  boolean take(long dpid, int amount) {
    int wanted = taken.getOrDefault(dpid, 0) + amount;
    if (wanted > free - amount) {
      return false;
    }
    taken.put(dpid, wanted);
    free -= amount;
    return true;
  }

  void giveBack(long dpid, int amount) {
    taken.compute(dpid, (key, had) -> had == null || had == amount ? null : had - amount);
    free += amount;
  }
}
