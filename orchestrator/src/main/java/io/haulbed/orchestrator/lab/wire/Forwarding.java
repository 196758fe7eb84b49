package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.lab.LinkState;
import io.haulbed.orchestrator.lab.linux.Chance;
import io.haulbed.orchestrator.scenario.Impairment;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * What nftables does with one direction's frames.
 *
 * @param rules spelled as nftables lists them
 */
record Forwarding(Direction direction, List<String> rules) {
  static final String TABLE = "netdev wire";

  /** Its name, the line with its hook, and its rules. */
  private static final Pattern LISTED_CHAIN = Pattern.compile("chain (\\w+) \\{\n[^\n]*\n([^}]*)}");

  /** What reaches a direction. */
  enum Load {
    FRAMES,
    BURSTS,
    /** Control connections can send bursts too, which are cut up before they meet control loss. */
    BURSTS_AND_CONTROL
  }

  static Forwarding of(
      Direction direction,
      LinkState state,
      Load load,
      boolean viaDelayLine,
      ControlPackets control,
      boolean reportsLoss) {
    Impairment values = direction.in(state);
    String count = "counter name \"" + direction.entry() + "\" ";
    String drop = count + "drop";
    String lose = reportsLoss ? count + LostFrames.report(direction) + "drop" : drop;
    if (state.status() == LinkState.Status.SILENTLY_BROKEN || values.loss().value() >= 1) {
      return new Forwarding(direction, List.of(lose));
    }
    List<String> rules = new ArrayList<>();
    if (load == Load.FRAMES) {
      rules.add("meta length > " + values.mtu() + " " + drop);
    } else if (load == Load.BURSTS_AND_CONTROL && values.controlLoss().value() > 0) {
      rules.add(
          "iifname \""
              + direction.entry()
              + "\" "
              + ControlPackets.TO_CONTROLLER
              + " ip protocol 6 "
              + sendTo(direction.cutter()));
    }
    if (values.loss().value() > 0) {
      rules.add(Chance.of(values.loss().value()) + lose);
    }
    if (values.controlLoss().value() > 0) {
      control
          .matches(direction)
          .forEach(
              match -> rules.add(match + " " + Chance.of(values.controlLoss().value()) + drop));
    }
    rules.add(sendTo(viaDelayLine ? direction.delayTap() : direction.exit()));
    return new Forwarding(direction, rules);
  }

  static String newChain(String device) {
    return newChain(device, "device " + device);
  }

  private static String newChain(String name, String devices) {
    return "add chain "
        + TABLE
        + " "
        + name
        + " { type filter hook ingress "
        + devices
        + " priority 0; }\n";
  }

  /** The chains that take frames from the sender, and the counter of those that they drop. */
  static String entryChains(Direction direction, Load load, boolean modelsRadios) {
    String air = modelsRadios ? direction.radioTap() : direction.tunnel();
    String toRadio =
        direction.isRadio()
            ? rule(direction.entry(), sendTo(air)) + newChain(direction.radioTap())
            : "";
    String devices =
        load == Load.BURSTS_AND_CONTROL
            ? "devices = { " + direction.entry() + ", " + direction.cutterExit() + " }"
            : "device " + direction.entry();
    return newChain(direction.entry(), devices)
        + toRadio
        + "add counter "
        + TABLE
        + " "
        + direction.entry()
        + "\n";
  }

  /** The chain that takes frames from the delay line to the receiver. */
  static String returnChain(Direction direction) {
    return newChain(direction.delayTap()) + rule(direction.delayTap(), sendTo(direction.exit()));
  }

  /** Replaces the direction's rules. Within one transaction no frame meets an empty chain. */
  String commands() {
    return "flush chain "
        + TABLE
        + " "
        + direction.lossPoint()
        + "\n"
        + rules().stream()
            .map(text -> rule(direction.lossPoint(), text))
            .collect(Collectors.joining());
  }

  /**
   * Sends a copy, because {@code fwd} would leave queued frames charged to the socket that sent
   * them. One full queue would then stall every port of a userspace switch.
   */
  static String sendTo(String device) {
    return "dup to \"" + device + "\" drop";
  }

  /** The rules of each chain in one of nftables' listings. */
  static Map<String, List<String>> listed(String listing) {
    return LISTED_CHAIN
        .matcher(listing)
        .results()
        .collect(
            Collectors.toMap(
                chain -> chain.group(1),
                chain ->
                    chain
                        .group(2)
                        .lines()
                        .map(String::strip)
                        .filter(line -> !line.isEmpty())
                        .toList()));
  }

  static String rule(String chain, String text) {
    return "add rule " + TABLE + " " + chain + " " + text + "\n";
  }
}
