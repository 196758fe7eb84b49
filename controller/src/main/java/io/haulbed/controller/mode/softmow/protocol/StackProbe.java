package io.haulbed.controller.mode.softmow.protocol;

import io.haulbed.controller.wan.Cost;
import java.util.List;

/**
 * The link discovery message (section 4.1.2).
 *
 * @param stack the way down from the controller that sent it, which comes first
 * @param link the meta data field, which the leaf fills in
 * @param asks whether the sender knows nothing of the far end, and wants a probe back
 */
public record StackProbe(List<Entry> stack, Cost link, boolean asks) {
  /** One controller's part of the way. The level serves trees whose branches differ in depth. */
  public record Entry(int level, String controller, String device, long port) {}

  public Entry top() {
    return stack.get(stack.size() - 1);
  }

  public StackProbe with(List<Entry> otherStack) {
    return new StackProbe(List.copyOf(otherStack), link, asks);
  }
}
