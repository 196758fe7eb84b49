package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.time.Duration;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * Puts the controller at a distance: all that it sends and receives waits in a tap device's loop.
 */
public final class ControlDelay implements AutoCloseable {
  /** Its name makes it one of the controller's links, so that loss still applies. */
  private static final String INWARD = "cin";

  private static final String OUTWARD = "out";

  private final TapLoop loop;

  /**
   * Takes over the controller's namespace.
   *
   * @param reached the addresses behind each of the controller's devices
   * @param mac the address that all those devices and their peers have
   */
  public ControlDelay(
      NetworkNamespace namespace,
      Map<String, String> reached,
      String mac,
      Duration delay,
      Consumer<LabException> onFailure) {
    TapLoop frames = new TapLoop("the controller's delay line", namespace);
    loop = frames;
    frames.start(
        "control-delay",
        (direction, frame, now) -> {
          frames.sendAt(frame, now + delay.toNanos());
          return true;
        },
        onFailure);
    frames.addTap(INWARD, 0);
    frames.addTap(OUTWARD, 1);
    namespace.ip(
        Stream.of(INWARD, OUTWARD)
            .map(tap -> "link set dev " + tap + " address " + mac + " arp off txqueuelen 10000 up")
            .toList());
    StringBuilder rules =
        new StringBuilder("add table " + Forwarding.TABLE + "\n" + Forwarding.newChain(OUTWARD));
    reached.forEach(
        (device, addresses) ->
            rules
                .append(Forwarding.newChain(device))
                .append(Forwarding.rule(device, Forwarding.sendTo(INWARD)))
                .append(
                    Forwarding.rule(
                        OUTWARD, "ip daddr " + addresses + " " + Forwarding.sendTo(device))));
    try (Nftables nftables = new Nftables(namespace)) {
      nftables.run(rules.toString());
    }
    namespace.ip(
        reached.values().stream()
            .map(
                addresses ->
                    "route replace "
                        + addresses
                        + " dev "
                        + OUTWARD
                        + " src "
                        + PlannedSwitch.CONTROLLER_IP)
            .toList());
  }

  @Override
  public void close() {
    loop.close();
  }
}
