package io.haulbed.orchestrator.lab.namespace;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.lab.Detection;
import io.haulbed.orchestrator.lab.MobileNetwork;
import io.haulbed.orchestrator.lab.mobile.BaseStations;
import io.haulbed.orchestrator.lab.mobile.CoreNetwork;
import io.haulbed.orchestrator.lab.mobile.RadioAccess;
import io.haulbed.orchestrator.lab.mobile.TunLoop;
import io.haulbed.orchestrator.lab.mobile.TunnelEnds;
import io.haulbed.orchestrator.lab.northbound.ControllerApi;
import io.haulbed.orchestrator.lab.wire.Wire;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.SessionStep;
import io.haulbed.orchestrator.scenario.CellularWan;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The parts of a lab that only some modes and scenarios have, and that run in the orchestrator. */
final class LabParts implements MobileNetwork, AutoCloseable {
  private final Holder holder;
  private final Plan plan;
  private final List<Runnable> closers = new ArrayList<>();
  private final List<TunLoop> relays = new ArrayList<>();
  private @Nullable TunnelEnds tunnelEnds;
  private @Nullable CoreNetwork core;
  private @Nullable SliceOperator operator;
  private @Nullable BaseStations stations;

  LabParts(Holder holder, Plan plan) {
    this.holder = holder;
    this.plan = plan;
  }

  /** Comes before the controller starts, since it reads the slices. */
  void provision(Supervisor supervisor) {
    plan.control()
        .slices()
        .ifPresent(
            slices -> {
              operator = new SliceOperator(holder, plan, slices, supervisor);
              closers.add(operator::close);
              operator.provision();
            });
  }

  /** Comes before the agents start, since they dial the drivers. */
  void open(Wire wire, boolean modelsRadios, Supervisor supervisor, Consumer<Detection> timeline) {
    if (plan.control().hasTelemetry() && modelsRadios) {
      closers.add(new RadioDrivers(holder, plan, wire.medium())::close);
    }
    wire.lostFrames().ifPresent(lost -> closers.add(new RetryDrivers(holder, plan, lost)::close));
    plan.control().wan().ifPresent(wan -> openWan(wan, supervisor, timeline));
    if (!plan.sessions().stream().allMatch(SessionStep::isOfBearer)) {
      TunnelEnds ends = new TunnelEnds(holder::network);
      relays.add(ends.loop());
      ends.open(plan, supervisor::fail);
      tunnelEnds = ends;
      core =
          new CoreNetwork(
              ends,
              plan.control().mobileCore().map(any -> new ControllerApi(holder.network())),
              timeline);
    }
  }

  private void openWan(CellularWan wan, Supervisor supervisor, Consumer<Detection> timeline) {
    WanHosts.configure(holder, plan, wan);
    if (plan.sessions().stream().anyMatch(SessionStep::isOfBearer)) {
      RadioAccess radio = new RadioAccess(wan, holder::network);
      relays.add(radio.loop());
      radio.open(plan, supervisor::fail);
      stations = new BaseStations(radio, new ControllerApi(holder.network()), timeline);
    }
  }

  /** Sets up the sessions that are there when the clock starts. */
  void attachSubscribers(Supervisor supervisor, Consumer<String> progress) {
    for (SessionStep step : plan.sessions()) {
      if (step.at().isZero()) {
        supervisor.check();
        perform(step);
      }
    }
    if (core != null && !core.waiting().isEmpty()) {
      progress.accept(
          "warning: the controller could not set up these sessions yet: "
              + new TreeSet<>(core.waiting()));
    }
  }

  @Override
  public void perform(SessionStep step) {
    requireNonNull(step.isOfBearer() ? stations : core).perform(step);
  }

  @Override
  public void retry() {
    core().ifPresent(CoreNetwork::retry);
    stations().ifPresent(BaseStations::retry);
  }

  List<TunLoop> relays() {
    return relays;
  }

  Optional<BaseStations> stations() {
    return Optional.ofNullable(stations);
  }

  Optional<TunnelEnds> tunnelEnds() {
    return Optional.ofNullable(tunnelEnds);
  }

  Optional<SliceOperator> operator() {
    return Optional.ofNullable(operator);
  }

  Optional<CoreNetwork> core() {
    return Optional.ofNullable(core);
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
    relays.forEach(TunLoop::close);
  }
}
