package io.haulbed.orchestrator.reader;

import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.MobileCore;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import io.haulbed.orchestrator.scenario.SodaliteControl;
import io.haulbed.orchestrator.scenario.Subscribers;
import java.time.Duration;
import java.util.List;

/** Reads the settings of mode {@code sodalite}. */
final class SodaliteReader {
  private final ModeFlags controller;
  private final ModeFlags agents;
  private final MobileCore core;

  SodaliteReader(Fields fields, Network network, Problems problems) {
    controller = new ModeFlags(fields);
    controller.passChoice("policy", "sequential", "joint", "wcett", "shortest");
    controller.passChoice("on-break", "reallocate", "adopt");
    controller.passWeight("gamma", 0.8);
    controller.passWeight("lambda", 0.5);
    controller.pass(
        "assumed-rate",
        fields
            .optional("assumed-rate", value -> Units.rate(value, new Rate(0)), new Rate(1_000_000))
            .bitsPerSecond());
    controller.passInteger("header-bits", 0, 100_000, 192);
    controller.pass(
        "access-us",
        fields
                .optional(
                    "access-time",
                    value -> Units.time(value, Duration.ZERO, Duration.ofMillis(100)),
                    Duration.ofNanos(80_000))
                .toNanos()
            / 1e3);
    controller.pass("replan-after-ms", millis(fields, "replan-after", Duration.ZERO, 250));
    agents = new ModeFlags(fields);
    agents.pass("beacon-ms", millis(fields, "beacon-interval", Duration.ofMillis(10), 100));
    agents.passInteger("missed-beacons", 1, 1000, 3);
    agents.passInteger("retry-limit", 0, 1000, 5);
    core =
        new MobileCore(
            fields.optional(
                "subscribers",
                value -> population(Fields.of(value, Section.SUBSCRIBERS, problems), network)));
  }

  Control control(Discovery discovery, Channel channel, MeshReader mesh) {
    return new SodaliteControl(
        discovery, channel, mesh.controller.and(controller), mesh.agents.and(agents), core);
  }

  private static long millis(Fields fields, String key, Duration least, long fallback) {
    return fields.optional(
        key,
        value -> Units.wholeMilliseconds(value, least, Duration.ofHours(1)).toMillis(),
        fallback);
  }

  private static MobileCore.Population population(Fields fields, Network network) {
    Subscribers usual = Subscribers.BUSY_HOUR;
    Subscribers subscribers =
        new Subscribers(
            fields.optional(
                "per-cell", value -> Values.integer(value, 1, 100_000), usual.perCell()),
            fields.optional("active", value -> Units.number(value, 0.001, 100_000), usual.active()),
            fields.optional(
                "bearers-per-hour", value -> Units.number(value, 0, 1e7), usual.bearersPerHour()));
    if (subscribers.active() >= subscribers.perCell()) {
      throw fields
          .position(fields.has("active") ? "active" : "per-cell")
          .invalid("'active' (11.8 unless given) must be below 'per-cell' (200 unless given)");
    }
    List<String> hosts =
        network.nodeNames().stream().filter(name -> !network.isSwitch(name)).toList();
    if (hosts.size() < 2) {
      throw network.isComplete()
          ? fields.position().invalid("subscribers need two hosts: a core and a cell")
          : Problems.alreadyReported();
    }
    String core =
        fields.optional(
            "core",
            value -> network.host(value, "the core is a host"),
            MobileCore.defaultCore(hosts));
    for (String cell : hosts) {
      if (network.isComplete() && !network.areConnected(core, cell)) {
        throw fields
            .position()
            .invalid(
                "every host is a cell, and no path of links connects "
                    + cell
                    + " to the core "
                    + core);
      }
    }
    return new MobileCore.Population(
        subscribers,
        core,
        fields.optional("handovers", Units::ratio, Ratio.ZERO),
        fields.position());
  }
}
