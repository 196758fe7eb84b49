package io.haulbed.orchestrator.lab.mobile;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.MobileNetwork;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.SessionStep;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Plays the mobile core's side of SODALITE's interface to the backhaul (section III-D). */
public final class CoreNetwork implements MobileNetwork {
  /** The controller has not found a host, which may still answer its next search. */
  private static final int HOST_NOT_FOUND = 422;

  private final TunnelEnds ends;
  private final Optional<ControllerApi> controller;
  private final Consumer<Detection> timeline;

  /** By session. A later step takes the place of one that still waits. */
  private final Map<Long, SessionStep> waiting = new LinkedHashMap<>();

  private final Map<PlannedFlow, SessionStep> inForce = new ConcurrentHashMap<>();

  /** With no controller to ask, tunnels cross the network like any other UDP. */
  public CoreNetwork(
      TunnelEnds ends, Optional<ControllerApi> controller, Consumer<Detection> timeline) {
    this.ends = ends;
    this.controller = controller;
    this.timeline = timeline;
  }

  @Override
  public void perform(SessionStep step) {
    waiting.remove(step.session());
    PlannedFlow flow = step.flow();
    if (flow != null && step.kind() == SessionStep.Kind.SETUP) {
      // Its sender starts on time whatever the answer, and what it sends too early is lost.
      connect(flow, step);
    }
    refusal(step)
        .ifPresent(
            reason -> {
              waiting.put(step.session(), step);
              note("session-refused", step, Map.of("reason", reason));
            });
  }

  @Override
  public void retry() {
    // A refusal can take a second, so the first one ends the round and goes to the back.
    for (SessionStep step : List.copyOf(waiting.values())) {
      waiting.remove(step.session());
      if (refusal(step).isPresent()) {
        waiting.put(step.session(), step);
        return;
      }
    }
  }

  /** The sessions that the controller has not served yet. */
  public Set<Long> waiting() {
    return Set.copyOf(waiting.keySet());
  }

  /** The hosts that a flow's tunnels run between now. */
  public Optional<SessionStep> endsOf(PlannedFlow flow) {
    return Optional.ofNullable(inForce.get(flow));
  }

  private Optional<String> refusal(SessionStep step) {
    Optional<ControllerApi.Reply> failure =
        controller.map(api -> ask(api, step)).filter(reply -> !reply.succeeded());
    if (failure.isPresent()
        && !failure.get().isWorthAnotherTry()
        && failure.get().status() != HOST_NOT_FOUND) {
      throw new LabException(
          "the controller refused session " + step.session() + ": " + failure.get().error());
    }
    if (failure.isEmpty() && step.kind() != SessionStep.Kind.RELEASE) {
      if (step.flow() != null) {
        connect(step.flow(), step);
      } else {
        ends.probe(step, () -> note("session-confirmed", step, Map.of()));
      }
    }
    return failure.map(ControllerApi.Reply::error);
  }

  private void connect(PlannedFlow flow, SessionStep step) {
    ends.connect(flow, step);
    inForce.put(flow, step);
  }

  private static ControllerApi.Reply ask(ControllerApi api, SessionStep step) {
    String path = "/sessions/" + step.session();
    return step.kind() == SessionStep.Kind.RELEASE
        ? api.call("DELETE", path, null)
        : api.call(
            "PUT",
            path,
            Map.of(
                "cell",
                step.cell().ip(),
                "core",
                step.core().ip(),
                "uplink_teid",
                step.uplinkTeid(),
                "downlink_teid",
                step.downlinkTeid()));
  }

  private void note(String type, SessionStep step, Map<String, Object> more) {
    Map<String, Object> details = new TreeMap<>(more);
    details.put("session", step.session());
    details.put("action", step.kind().name().toLowerCase(Locale.ROOT));
    timeline.accept(new Detection(System.nanoTime(), type, details));
  }
}
