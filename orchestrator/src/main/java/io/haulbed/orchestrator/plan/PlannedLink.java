package io.haulbed.orchestrator.plan;

import io.haulbed.orchestrator.radio.Radio;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A link with the values that it has when the run starts.
 *
 * @param index its position in {@link Plan#links()}
 * @param name the user's name for it, or {@code a--b}; unique in the plan
 * @param forward from {@code a} to {@code b}
 * @param channel null for a cable
 * @param inRange false for a radio link whose ends come near each other only later, and for the
 *     link that a host has only once it has migrated
 * @param headroom the bytes that it carries beyond its MTU, for the control mode's own headers
 */
public record PlannedLink(
    int index,
    String name,
    Endpoint a,
    Endpoint b,
    Impairment forward,
    Impairment reverse,
    @Nullable Integer channel,
    boolean inRange,
    int headroom) {

  /** Its end at one of its two nodes. */
  public Endpoint at(String node) {
    return a.node().equals(node) ? a : b;
  }

  /** Its other end. */
  public Endpoint across(String node) {
    return a.node().equals(node) ? b : a;
  }

  public List<String> endpoints() {
    return List.of(a.node(), b.node());
  }

  /** The radios at its two ends; none for a cable. */
  public List<Radio> radios() {
    return channel == null
        ? List.of()
        : List.of(new Radio(a.node(), channel), new Radio(b.node(), channel));
  }
}
