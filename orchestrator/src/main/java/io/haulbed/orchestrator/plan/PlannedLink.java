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
 * @param inRange false for a radio link whose ends come near each other only later
 */
public record PlannedLink(
    int index,
    String name,
    Endpoint a,
    Endpoint b,
    Impairment forward,
    Impairment reverse,
    @Nullable Integer channel,
    boolean inRange) {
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
