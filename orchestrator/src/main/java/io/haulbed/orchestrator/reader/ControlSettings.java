package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import io.haulbed.orchestrator.scenario.Discovery;
import io.haulbed.orchestrator.scenario.ExternalControl;
import io.haulbed.orchestrator.scenario.HybridControl;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.OspfTimers;
import io.haulbed.orchestrator.scenario.Quantities;
import io.haulbed.orchestrator.scenario.Radios;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.List;
import org.jgrapht.alg.util.UnionFind;
import org.jspecify.annotations.Nullable;

/**
 * The groups of keys beside {@code control.mode}. All are checked at once; a mode then takes those
 * that it needs.
 */
final class ControlSettings {
  private static final Duration OUT_OF_BAND_LLDP = Duration.ofSeconds(1);

  private static final int LINKS_PROBED_PER_SECOND = 500;

  /** The hybrid-SDN paper's interval. */
  private static final Duration IN_BAND_LLDP = Duration.ofSeconds(5);

  private static final int INTERVALS_PER_TIMEOUT = 3;
  private static final Duration MIN_TIMER = Duration.ofMillis(10);
  private static final Duration MAX_TIMER = Duration.ofHours(1);

  private final Fields fields;
  private final Network network;
  private final Problems problems;
  private final @Nullable String band;
  private final @Nullable String at;
  private final Ratio loss;
  private final Duration delay;
  private final Channel.LossScope lossScope;
  private final @Nullable Duration lldpInterval;
  private final @Nullable Duration linkTimeout;
  private final OspfTimers ospf;
  private final HybridControl.Switching switching;
  private final SoftmowReader softmow;
  private final MeshReader mesh;
  private final MeshTeReader meshTe;
  private final SodaliteReader sodalite;
  private final XhaulReader xhaul;
  private final @Nullable List<String> command;
  private final int port;

  ControlSettings(Fields fields, Network network, Radios radios, Problems problems) {
    this.fields = fields;
    this.network = network;
    this.problems = problems;
    band =
        fields.optional(
            "channel", value -> Values.choice(value, "channel", List.of("in-band", "out-of-band")));
    at = fields.optional("at", this::switchName);
    loss = fields.optional("loss", Units::ratio, Ratio.ZERO);
    lossScope =
        fields.optional(
            "loss-scope",
            value -> Values.constant(value, "scope", Channel.LossScope.class),
            Channel.LossScope.LINK);
    delay =
        fields.optional(
            "delay",
            value -> Units.time(value, Duration.ZERO, Duration.ofSeconds(1)),
            Duration.ZERO);
    lldpInterval = fields.optional("lldp-interval", ControlSettings::timer);
    linkTimeout = fields.optional("link-timeout", ControlSettings::timer);
    ospf = OspfReader.read(fields, problems);
    switching = SwitchingReader.read(fields, problems);
    softmow = new SoftmowReader(fields, network, problems);
    mesh = new MeshReader(fields, radios, problems);
    meshTe = new MeshTeReader(fields, problems);
    sodalite = new SodaliteReader(fields, network, problems);
    xhaul = new XhaulReader(fields, network, problems);
    command = fields.optional("command", Values::command);
    port =
        fields.optional(
            "port", value -> Values.integer(value, 1, 65_535), ControllerProgram.OPENFLOW_PORT);
  }

  Channel channel(boolean inBandByDefault) {
    List<String> switches =
        network.nodes().stream().map(Node::name).filter(network::isSwitch).toList();
    if (switches.isEmpty() || !(band == null ? inBandByDefault : band.equals("in-band"))) {
      if (at != null) {
        problems.warn(
            fields.position("at"), "'at' has no effect out of band; add channel: in-band");
      }
      return new Channel(null, loss, lossScope, delay);
    }
    String gateway = requireNonNullElse(at, switches.get(0));
    if (network.isComplete()) {
      UnionFind<String> parts = network.partsAtStart();
      switches.stream()
          .filter(name -> !parts.inSameSet(gateway, name))
          .findFirst()
          .ifPresent(
              name ->
                  problems.add(
                      fields.position("channel"),
                      "in band, every switch needs a path to the controller at "
                          + gateway
                          + ", and "
                          + name
                          + " has none; use channel: out-of-band"));
    }
    return new Channel(gateway, loss, lossScope, delay);
  }

  Discovery discovery(Channel channel) {
    Duration every =
        fields.mentions("lldp-interval") ? Problems.need(lldpInterval) : defaultInterval(channel);
    if (linkTimeout != null && linkTimeout.compareTo(every) <= 0) {
      throw fields
          .position("link-timeout")
          .invalid(
              "'link-timeout' must be longer than the 'lldp-interval' of "
                  + Quantities.format(every));
    }
    return new Discovery(
        every, requireNonNullElse(linkTimeout, every.multipliedBy(INTERVALS_PER_TIMEOUT)));
  }

  /** Every probe wakes two switches and the controller, so a large network is probed less often. */
  private Duration defaultInterval(Channel channel) {
    Duration usual = channel.isInBand() ? IN_BAND_LLDP : OUT_OF_BAND_LLDP;
    Duration spread = Duration.ofSeconds(1 + network.links().size() / LINKS_PROBED_PER_SECOND);
    return linkTimeout == null && spread.compareTo(usual) > 0 ? spread : usual;
  }

  OspfTimers ospf() {
    return ospf;
  }

  HybridControl.Switching switching() {
    return switching;
  }

  Control meshTe() {
    Channel channel = outOfBand("mesh-te");
    return meshTe.control(discovery(channel), channel, mesh);
  }

  Control sodalite() {
    Channel channel = outOfBand("sodalite");
    return sodalite.control(discovery(channel), channel, mesh);
  }

  Control xhaul() {
    Channel channel = outOfBand("xhaul");
    return xhaul.control(discovery(channel), channel);
  }

  Control softmow() {
    Channel channel = outOfBand("softmow");
    return softmow.control(discovery(channel), channel);
  }

  Control external() {
    Channel channel = outOfBand("external");
    if (!fields.mentions("command")) {
      throw fields
          .position("mode")
          .invalid("mode external needs a 'command', such as [osken-manager, app.py]");
    }
    return new ExternalControl(Problems.need(command), port, channel);
  }

  private Channel outOfBand(String mode) {
    if ("in-band".equals(band)) {
      problems.add(
          fields.position("channel"),
          "mode " + mode + " has no in-band channel; modes sdn and hybrid do");
    }
    return new Channel(null, loss, lossScope, delay);
  }

  private String switchName(Value value) {
    String name = network.node(value).name();
    if (!network.isSwitch(name)) {
      throw value.invalid("the controller sits behind a switch, and " + name + " is a host");
    }
    return name;
  }

  private static Duration timer(Value value) {
    return Units.wholeMilliseconds(value, MIN_TIMER, MAX_TIMER);
  }
}
