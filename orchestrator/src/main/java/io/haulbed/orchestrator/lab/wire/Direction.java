package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.plan.Endpoint;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.List;

/** One direction of a link, with the names of its devices in the wire's namespace. */
public record Direction(PlannedLink link, boolean forward) {
  public static List<Direction> of(PlannedLink link) {
    return List.of(new Direction(link, true), new Direction(link, false));
  }

  /** A number that no other direction in the lab has. */
  public int id() {
    return 2 * link.index() + (forward ? 0 : 1);
  }

  public Endpoint sender() {
    return forward ? link.a() : link.b();
  }

  Endpoint receiver() {
    return forward ? link.b() : link.a();
  }

  /** The peer of the sender's device. */
  public String entry() {
    return "w" + id();
  }

  /** The peer of the receiver's device. */
  String exit() {
    return opposite().entry();
  }

  Direction opposite() {
    return new Direction(link, !forward);
  }

  boolean isRadio() {
    return link.channel() != null;
  }

  /** The sender's end of a tunnel across real radios. Frames come out at {@link #radioTap}. */
  public String tunnel() {
    return opposite().radioTap();
  }

  /** The device that leads to the radio medium and back, or the receiver's end of a tunnel. */
  String radioTap() {
    return "r" + id();
  }

  /**
   * The device whose frames meet loss: a frame that is lost on a radio link has used its airtime.
   */
  String lossPoint() {
    return isRadio() ? radioTap() : entry();
  }

  /** The device that cuts a burst into frames, which come out at {@link #cutterExit}. */
  String cutter() {
    return "s" + id();
  }

  String cutterExit() {
    return "t" + id();
  }

  /** The device that leads to the delay line and back. */
  String delayTap() {
    return "d" + id();
  }

  /** The values as the wire applies them, with room for the control mode's headers. */
  Impairment in(LinkState state) {
    Impairment values = forward ? state.forward() : state.reverse();
    return values.withMtu(values.mtu() + link.headroom());
  }

  String describe() {
    return "link " + link.name() + " from " + sender().node();
  }
}
