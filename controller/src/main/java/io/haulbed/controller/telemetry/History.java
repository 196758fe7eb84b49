package io.haulbed.controller.telemetry;

import com.google.common.collect.EvictingQueue;
import io.haulbed.openflow.telemetry.Sample;
import io.haulbed.openflow.telemetry.Sample.Rate;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/**
 * One node's moving averages (section II-B of the mesh paper). Samples are weighted by their
 * length, so an average is the true mean over the time that they cover.
 */
final class History {
  private final long dpid;
  private final Queue<Sample> cpuWindow;
  private final Queue<Sample> loadWindow;
  private int freshSamples;
  private Map<Integer, Double> occupancy = Map.of();
  private Map<Long, FlowLoad> flows = Map.of();
  private Map<Integer, Double> txRates = Map.of();
  private Map<Integer, Double> rxRates = Map.of();

  History(long dpid, int window) {
    this.dpid = dpid;
    this.cpuWindow = EvictingQueue.create(window);
    this.loadWindow = EvictingQueue.create(window);
  }

  /** A sample that is not {@code fresh} updates all but the loads. */
  NodeState add(Sample sample, long endNanos, boolean fresh) {
    if (!sample.interval().isZero()) {
      if (sample.cpu().isPresent()) {
        cpuWindow.add(sample);
      }
      if (fresh) {
        addLoads(sample);
      }
    }
    Map<Integer, PortState> ports = new TreeMap<>();
    for (Sample.Port port : sample.ports()) {
      Optional<RadioPort> radio =
          port.station()
              .map(s -> new RadioPort(s.channel(), s.signalDbm(), s.txPhyRate(), s.rxPhyRate()));
      int number = port.number();
      ports.put(
          number,
          new PortState(
              radio, txRates.getOrDefault(number, 0.0), rxRates.getOrDefault(number, 0.0)));
    }
    OptionalDouble cpu =
        cpuWindow.isEmpty()
            ? OptionalDouble.empty()
            : OptionalDouble.of(meanShare(cpuWindow, each -> each.cpu().orElseThrow()));
    return new NodeState(dpid, endNanos, cpu, occupancy, Collections.unmodifiableMap(ports), flows);
  }

  void forgetLoads() {
    loadWindow.clear();
    freshSamples = 0;
  }

  int freshSamples() {
    return freshSamples;
  }

  private void addLoads(Sample sample) {
    Map<Integer, Double> measured = occupancyIn(sample);
    // Otherwise a channel that came or went would be averaged over other samples than the flows.
    if (!measured.keySet().equals(occupancy.keySet())) {
      loadWindow.clear();
    }
    loadWindow.add(sample);
    freshSamples++;
    measured.replaceAll(
        (channel, newest) ->
            meanShare(loadWindow, each -> occupancyIn(each).getOrDefault(channel, 0.0)));
    occupancy = Collections.unmodifiableMap(measured);

    double total = loadWindow.stream().mapToDouble(History::length).sum();
    Map<Long, FlowLoad> loads = new TreeMap<>();
    Map<Integer, Double> tx = new TreeMap<>();
    Map<Integer, Double> rx = new TreeMap<>();
    for (Sample each : loadWindow) {
      double weight = length(each) / total;
      each.flows().forEach((cookie, rate) -> loads.merge(cookie, part(rate, weight), History::sum));
      for (Sample.Port port : each.ports()) {
        tx.merge(port.number(), weight * port.tx().orElse(Rate.ZERO).bitsPerSecond(), Double::sum);
        rx.merge(port.number(), weight * port.rx().orElse(Rate.ZERO).bitsPerSecond(), Double::sum);
      }
    }
    flows = Collections.unmodifiableMap(loads);
    txRates = tx;
    rxRates = rx;
  }

  private static Map<Integer, Double> occupancyIn(Sample sample) {
    Map<Integer, Double> shares = new TreeMap<>();
    for (Sample.Radio radio : sample.radios()) {
      radio.occupancy().ifPresent(share -> shares.put(radio.channel(), share));
    }
    return shares;
  }

  private static double meanShare(Collection<Sample> samples, ToDoubleFunction<Sample> share) {
    double busy = 0;
    double total = 0;
    for (Sample sample : samples) {
      busy += length(sample) * share.applyAsDouble(sample);
      total += length(sample);
    }
    return busy / total;
  }

  private static double length(Sample sample) {
    return (double) sample.interval().toNanos();
  }

  private static FlowLoad part(Rate rate, double weight) {
    return new FlowLoad(weight * rate.bitsPerSecond(), weight * rate.packetsPerSecond());
  }

  private static FlowLoad sum(FlowLoad a, FlowLoad b) {
    return new FlowLoad(
        a.bitsPerSecond() + b.bitsPerSecond(), a.packetsPerSecond() + b.packetsPerSecond());
  }
}
