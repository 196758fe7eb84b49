package io.haulbed.orchestrator.convert.script;

import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.plan.PlannedLink;
import io.haulbed.orchestrator.radio.Airtime;
import io.haulbed.orchestrator.scenario.BurstLoss;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;

/** Writes a link's values as the script's {@code Shape}s. */
final class Shapes {
  private Shapes() {}

  /** The arguments for both directions: the second is left out if it is like the first. */
  static List<Python> of(
      PlannedLink link, Impairment forward, Impairment reverse, Omissions omissions) {
    if (forward.controlLoss().value() > 0 || reverse.controlLoss().value() > 0) {
      omissions.add("control-loss", link.name());
    }
    if (link.channel() != null) {
      omissions.add(
          "shared airtime and signal; these radio links are cables at the rate that each has alone",
          link.name());
    }
    if (forward.mtu() != reverse.mtu()) {
      omissions.add("an mtu for each direction; the smaller holds for both", link.name());
    }
    int mtu = Math.min(forward.mtu(), reverse.mtu());
    Python there = shape(forward, mtu);
    Python back = shape(reverse, mtu);
    return there.equals(back) ? List.of(there) : List.of(there, back);
  }

  private static Python shape(Impairment values, int mtu) {
    List<Python> arguments = new ArrayList<>();
    if (values.rate().isLimited() || values.isRadio()) {
      long rate = values.rate().bitsPerSecond();
      if (values.isRadio()) {
        long alone = Airtime.capacity(values.frameBytes(), values.phyRate().bitsPerSecond());
        rate = Math.min(rate, alone);
      }
      arguments.add(Python.number(rate / 1e6).named("mbit"));
      arguments.add(Python.code(values.queuePackets()).named("queue"));
    }
    addUnlessZero(arguments, "delay_ms", values.delay().toNanos() / 1e6);
    addUnlessZero(arguments, "jitter_ms", values.jitter().toNanos() / 1e6);
    addUnlessZero(arguments, "loss", 100 * values.loss().value());
    BurstLoss bursts = values.burstLoss();
    if (bursts.losesPackets()) {
      List<Python> chances =
          DoubleStream.of(
                  bursts.enter().value(),
                  bursts.leave().value(),
                  bursts.bad().value(),
                  bursts.good().value())
              .mapToObj(chance -> Python.number(100 * chance))
              .toList();
      arguments.add(Python.call("", chances).named("bursts"));
    }
    if (mtu != Impairment.NONE.mtu()) {
      arguments.add(Python.code(mtu).named("mtu"));
    }
    return Python.call("Shape", arguments);
  }

  private static void addUnlessZero(List<Python> arguments, String keyword, double value) {
    if (value != 0) {
      arguments.add(Python.number(value).named(keyword));
    }
  }
}
