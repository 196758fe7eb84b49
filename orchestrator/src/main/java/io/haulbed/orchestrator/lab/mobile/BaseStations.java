package io.haulbed.orchestrator.lab.mobile;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.MobileNetwork;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.plan.PlannedFlow;
import io.haulbed.orchestrator.plan.SessionStep;
import io.haulbed.orchestrator.scenario.BearerDemand;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/** Plays the base stations' side of SoftMoW's signalling (sections 5.1 and 5.2). */
public final class BaseStations implements MobileNetwork {
  /** A request is repeated this often, since a controller that restarts has forgotten it. */
  private static final Duration REFRESH = Duration.ofSeconds(1);

  private static final int NO_SUCH_BEARER = 404;

  /** The hosts where a flow's packets enter and leave the network. */
  public record Ends(String station, String far) {}

  private static final class Session {
    SessionStep wanted;
    long dueNanos;
    String refusal = "";
    long diverted;

    Session(SessionStep wanted) {
      this.wanted = wanted;
    }
  }

  private final RadioAccess radio;
  private final ControllerApi api;
  private final Consumer<Detection> timeline;
  private final Map<PlannedFlow, Session> sessions = new LinkedHashMap<>();
  private final Map<PlannedFlow, Ends> inForce = new ConcurrentHashMap<>();

  public BaseStations(RadioAccess radio, ControllerApi api, Consumer<Detection> timeline) {
    this.radio = radio;
    this.api = api;
    this.timeline = timeline;
  }

  @Override
  public void perform(SessionStep step) {
    PlannedFlow flow = requireNonNull(step.flow());
    Session session = sessions.computeIfAbsent(flow, any -> new Session(step));
    session.wanted = step;
    signal(flow, session);
    if (step.at().isZero()) {
      // The timeline has not begun, so a refusal is noted when it is repeated.
      session.refusal = "";
    }
  }

  @Override
  public void retry() {
    for (Map.Entry<PlannedFlow, Session> each : List.copyOf(sessions.entrySet())) {
      PlannedFlow flow = each.getKey();
      Session session = each.getValue();
      long diverted = radio.diverted(flow);
      if (diverted > session.diverted) {
        note("diverted", flow, Map.of("packets", diverted - session.diverted));
        session.diverted = diverted;
      }
      if (System.nanoTime() - session.dueNanos >= 0) {
        signal(flow, session);
      }
    }
  }

  public Optional<Ends> endsOf(PlannedFlow flow) {
    return Optional.ofNullable(inForce.get(flow));
  }

  private void signal(PlannedFlow flow, Session session) {
    boolean releases = session.wanted.kind() == SessionStep.Kind.RELEASE;
    String station = session.wanted.cell().name();
    String present = endsOf(flow).map(Ends::station).orElse(station);
    ControllerApi.Reply reply =
        releases
            ? api.call("POST", "/releases", request(flow, present))
            : connect(flow, present, station);
    boolean passing = reply.isWorthAnotherTry();
    session.dueNanos = System.nanoTime() + (passing ? 0 : REFRESH.toNanos());
    if (releases && !passing) {
      sessions.remove(flow);
    } else if (!passing && !reply.error().equals(session.refusal)) {
      session.refusal = reply.error();
      if (!reply.succeeded()) {
        note("bearer-refused", flow, Map.of("station", station, "reason", reply.error()));
      }
    }
  }

  /** The mobile moves only when the network is ready for it. */
  private ControllerApi.Reply connect(PlannedFlow flow, String present, String station) {
    radio.expect(flow, station);
    Map<String, Object> handover = request(flow, present);
    handover.put("to", station);
    ControllerApi.Reply reply =
        present.equals(station) ? null : api.call("POST", "/handovers", handover);
    if (reply == null || reply.status() == NO_SUCH_BEARER) {
      reply = api.call("POST", "/bearers", setup(flow, station));
    }
    if (reply.succeeded()) {
      Ends ends = new Ends(station, reply.json().path("end").asText());
      radio.attach(flow, ends.station(), ends.far());
      inForce.put(flow, ends);
    } else {
      radio.expect(flow, null);
    }
    return reply;
  }

  private static Map<String, Object> setup(PlannedFlow flow, String station) {
    BearerDemand demand = flow.bearer().orElseThrow();
    Map<String, Object> request = request(flow, station);
    // The flow's end releases it, however long its packets pause.
    request.putAll(
        Map.of(
            "rate_bps",
            demand.rate().bitsPerSecond(),
            "chain",
            demand.chain(),
            "global",
            demand.global(),
            "idle_s",
            0));
    if (demand.address() == null) {
      request.put("peer", flow.to().name());
    }
    Optional.ofNullable(demand.maxHops()).ifPresent(hops -> request.put("max_hops", hops));
    Optional.ofNullable(demand.maxLatency())
        .ifPresent(latency -> request.put("max_latency_us", latency.toNanos() / 1000));
    return request;
  }

  private static Map<String, Object> request(PlannedFlow flow, String station) {
    return new TreeMap<>(
        Map.of(
            "source",
            requireNonNull(flow.tunnel()).fromIp(),
            "destination",
            flow.targetIp(),
            "station",
            station));
  }

  private void note(String type, PlannedFlow flow, Map<String, Object> more) {
    Map<String, Object> details = new TreeMap<>(more);
    details.put("flow", flow.name());
    timeline.accept(new Detection(System.nanoTime(), type, details));
  }
}
