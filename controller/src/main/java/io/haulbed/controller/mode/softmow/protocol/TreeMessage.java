package io.haulbed.controller.mode.softmow.protocol;

import io.haulbed.controller.wan.Cost;
import io.haulbed.controller.wan.Fabric;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Every request and reply. Each says what it is answered with, if that is not {@link Done}. */
public sealed interface TreeMessage {
  TreeMessage DONE = new Done();

  /** The reply that has nothing to add. */
  record Done() implements TreeMessage {}

  /** Down: adds or replaces a rule of the gigantic switch. */
  record Put(LabelRule rule) implements TreeMessage {}

  /** Down: removes a rule, unless another version has replaced it. */
  record Delete(LabelRule rule) implements TreeMessage {}

  /** Down: frees a rule's bandwidth for its successor. It forwards until it is deleted. */
  record Unbook(LabelRule rule) implements TreeMessage {}

  /** Down: removes the rules that were not put again on this connection. */
  record Sweep(boolean labelsToo) implements TreeMessage {}

  /** Down: sends a probe out of the port on top of its stack. */
  record Emit(StackProbe probe) implements TreeMessage {}

  /** Down: asks for a {@link Census}. */
  record Survey() implements TreeMessage {}

  /** A child's handover graph. */
  record Census(List<Cell> cells) implements TreeMessage {}

  /** Down: optimizes the regions of this controller, and then those further down. */
  record Optimize() implements TreeMessage {}

  /** Up: the gigantic switch, with the pairs of its fabric that are new on this connection. */
  record Features(String name, Offer offer, List<Fabric.Pair> fabric) implements TreeMessage {}

  /** Up: a probe has come in. */
  record Heard(long port, StackProbe probe) implements TreeMessage {}

  /**
   * Up: asks for a bearer, and is answered with a {@link Grant}.
   *
   * @param anchor the port where a bearer that exists already must go on ending; 0 for a new one
   * @param divertFrom the base station that it is leaving, or 0
   */
  record Serve(Bearer bearer, long anchor, long divertFrom) implements TreeMessage {}

  /** Up: moves a bearer to another base station, and is answered with a {@link Grant}. */
  record Handover(Bearer.Id id, long from, long to) implements TreeMessage {}

  /** Up: ends a bearer, if it is still at this base station. */
  record Release(Bearer.Id id, long station, boolean idle) implements TreeMessage {}

  /**
   * Who serves a bearer, and how.
   *
   * @param repeated whether the request asked for what was so already
   */
  record Grant(String controller, List<Long> middleboxes, long end, Cost cost, boolean repeated)
      implements TreeMessage {
    public Grant again() {
      return new Grant(controller, middleboxes, end, cost, true);
    }
  }

  /** To the management plane: a master reports for duty, and gets its {@link Assignment}. */
  record Enrol(String name) implements TreeMessage {}

  /** The datapath IDs of a leaf's switches. */
  record Assignment(Set<Long> switches) implements TreeMessage {}

  /** To the management plane: gives the switch of one port to the leaf of another. */
  record Move(long port, long towards) implements TreeMessage {}

  /** From the management plane, to both leaves: the equal role (section 5.3.2). */
  record Share(long dpid) implements TreeMessage {}

  /** To the source leaf: it lets go of the switch, and answers with the {@link Estate}. */
  record Give(long dpid) implements TreeMessage {}

  /** To the target leaf: a switch, with the bearers and the statistics of its base stations. */
  record Estate(
      long dpid, List<Serve> bearers, Map<Long, Map<Long, Long>> handovers, Map<Long, Long> loads)
      implements TreeMessage {}

  /** To both leaves: one becomes the switch's master, and the other a slave. */
  record Conclude(long dpid) implements TreeMessage {}

  /** From the management plane: asks for a {@link Description}. */
  record Describe() implements TreeMessage {}

  /** What a controller knows and exposes, for people to read. */
  record Description(Map<String, Object> facts) implements TreeMessage {}
}
