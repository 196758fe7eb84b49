package io.haulbed.orchestrator.lab.namespace;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Chance;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.lab.wire.ControlDelay;
import io.haulbed.orchestrator.plan.Action;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import io.haulbed.orchestrator.scenario.Channel;
import io.haulbed.orchestrator.scenario.Ratio;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Loss on the controller's own link, which every control channel crosses once. Each direction is
 * dropped where it arrives: TCP is told of a drop on its own side, and would not treat it as loss.
 */
final class ControllerLink implements AutoCloseable {
  private final BuildSite site;
  private final Holder holder;
  private final Plan plan;
  private final Map<NetworkNamespace, Nftables> tables = new HashMap<>();

  private @Nullable ControlDelay delay;

  ControllerLink(BuildSite site) {
    this.site = site;
    holder = site.holder();
    plan = site.plan();
  }

  /** Readies the tables if the plan will need them, so that an event does not wait for that. */
  void applyPlannedLoss() {
    Ratio loss = plan.control().channel().loss();
    if (loss.value() > 0
        || plan.events().stream()
            .anyMatch(event -> event.action() instanceof Action.ImpairController)) {
      setLoss(loss);
    }
  }

  synchronized void applyPlannedDelay(Consumer<LabException> onFailure) {
    Duration wanted = plan.control().channel().delay();
    if (!wanted.isZero()) {
      delay =
          new ControlDelay(
              holder.network(),
              Cabling.behindControlDevices(site),
              Cabling.SHARED_MAC,
              wanted,
              onFailure);
    }
  }

  synchronized long setLoss(Ratio loss) {
    Channel channel = plan.control().channel();
    // With loss once per channel, the channels that cross a link meet theirs there.
    boolean ownOnly = channel.lossScope() == Channel.LossScope.CHANNEL;
    List<PlannedSwitch> attached = Cabling.attachedToController(site);
    for (PlannedSwitch node : attached) {
      drop(
          holder.network(node.name()),
          "iifname \""
              + PlannedSwitch.CONTROL_DEVICE
              + "\" "
              + (ownOnly ? "ip daddr " + node.controlIp() + " " : ""),
          loss);
    }
    drop(
        holder.network(),
        ownOnly && channel.isInBand()
            ? "ip saddr " + attached.get(0).controlIp() + " "
            : "iifname \"c*\" ",
        loss);
    return System.nanoTime();
  }

  private void drop(NetworkNamespace namespace, String match, Ratio loss) {
    Nftables nftables = tables.computeIfAbsent(namespace, Nftables::new);
    String rule = loss.value() > 0 ? match + Chance.of(loss.value()) + "drop" : "accept";
    nftables.run(
        "add table ip control\nadd chain ip control arrivals { type filter hook prerouting priority raw; }\nflush chain ip control arrivals\nadd rule ip control arrivals "
            + rule);
    String shown = nftables.run("list chain ip control arrivals");
    if (!shown.contains(rule)) {
      throw new LabException("the kernel did not keep the loss on the controller's link: " + shown);
    }
  }

  @Override
  public synchronized void close() {
    tables.values().forEach(Nftables::close);
    Optional.ofNullable(delay).ifPresent(ControlDelay::close);
  }
}
