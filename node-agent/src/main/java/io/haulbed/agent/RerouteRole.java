package io.haulbed.agent;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.agent.netns.NetworkNamespace;
import io.haulbed.agent.reroute.Beacons;
import io.haulbed.agent.reroute.DeviceBeacons;
import io.haulbed.agent.reroute.Rehearsal;
import io.haulbed.agent.reroute.RerouteAgent;
import io.haulbed.agent.reroute.RetrySocket;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.program.JournalWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import picocli.CommandLine.Option;

/** Watches each node's links, and turns tunnels onto their backup paths when one breaks. */
final class RerouteRole implements Role {
  @Option(
      names = "--beacon-ms",
      paramLabel = "N",
      defaultValue = "100",
      description = "Time between beacons on each link.")
  private int beaconMillis;

  @Option(
      names = "--missed-beacons",
      paramLabel = "N",
      defaultValue = "3",
      description = "Beacons missed in a row after which a link is dead.")
  private int missedBeacons;

  @Option(
      names = "--retry-limit",
      paramLabel = "N",
      defaultValue = "5",
      description =
          "Retries that fail in a row after which a link is dead; 0 leaves it to beacons.")
  private int retryLimit;

  @Option(
      names = "--watch-after-input",
      description = "Send beacons at once, but miss none before a line on standard input.")
  private boolean watchAfterInput;

  @Override
  public Set<String> nodeFlags() {
    return Set.of("--trunk-ports", "--retry-socket");
  }

  @Override
  public Settings check(InetSocketAddress controller, List<NodeOptions> nodes) {
    checkArgument(beaconMillis > 0, "--beacon-ms must be positive");
    checkArgument(missedBeacons > 0, "--missed-beacons must be positive");
    checkArgument(retryLimit >= 0, "--retry-limit must not be negative");
    nodes.forEach(NodeOptions::trunks);
    return (endpoint, journal) -> {
      var unused = Rehearsal.run();
      List<RerouteAgent> agents = new ArrayList<>();
      for (NodeOptions node : nodes) {
        agents.add(start(node, endpoint, journal));
      }
      if (watchAfterInput) {
        System.in.read();
      }
      endpoint.after(Duration.ZERO, () -> agents.forEach(RerouteAgent::startWatching));
    };
  }

  private RerouteAgent start(NodeOptions node, Endpoint endpoint, JournalWriter journal)
      throws IOException, InterruptedException {
    Beacons beacons =
        node.namespace == null
            ? new DeviceBeacons()
            : NetworkNamespace.openIn(node.namespace, DeviceBeacons::new);
    Duration interval = Duration.ofMillis(beaconMillis);
    RerouteAgent agent =
        new RerouteAgent(
            node.name, node.trunks(), beacons, interval, missedBeacons, endpoint, journal);
    if (node.retrySocket != null && retryLimit > 0) {
      RetrySocket.listen(node.retrySocket, retryLimit, endpoint, agent);
    }
    endpoint.keepConnected(UnixDomainSocketAddress.of(node.socket), REDIAL_PAUSE, agent);
    // Nodes that share this process must not share a clock that real ones would not have.
    agent.startBeacons(Duration.ofNanos(ThreadLocalRandom.current().nextLong(interval.toNanos())));
    return agent;
  }
}
