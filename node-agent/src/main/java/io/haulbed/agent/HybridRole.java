package io.haulbed.agent;

import io.haulbed.agent.hybrid.HybridAgent;
import io.haulbed.agent.hybrid.NodeJournal;
import io.haulbed.agent.hybrid.decision.SwitchingAlgorithm;
import io.haulbed.agent.hybrid.detector.ProbePath;
import io.haulbed.agent.hybrid.detector.ProbeSocket;
import io.haulbed.agent.hybrid.detector.Probing;
import io.haulbed.agent.hybrid.rules.Wiring;
import io.haulbed.agent.netns.NetworkNamespace;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.program.JournalWriter;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.IPv4AddressWithMask;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Hands a switch's traffic to IP routing while its control channel is poor. */
final class HybridRole implements Role {
  @Option(
      names = "--control-prefix",
      paramLabel = "PREFIX",
      defaultValue = "198.18.0.0/15",
      description = "The routers' and the controller's addresses, which IP routing always serves.")
  private String controlPrefix;

  @Option(
      names = "--probe-after-input",
      description = "Install the rules at once, but probe only after a line on standard input.")
  private boolean probeAfterInput;

  @Mixin private DecisionOptions decision;

  record Node(String name, Path socket, @Nullable Path namespace, Wiring wiring) {}

  record Checked(
      InetSocketAddress controller,
      Probing probing,
      @Nullable SwitchingAlgorithm algorithm,
      boolean probeAfterInput,
      List<Node> nodes)
      implements Settings {
    /** Dials every switch before opening any probe socket: the network waits for its rules. */
    @Override
    public void start(Endpoint endpoint, JournalWriter journal)
        throws IOException, InterruptedException {
      Map<Node, HybridAgent> agents = new LinkedHashMap<>();
      for (Node node : nodes) {
        HybridAgent agent =
            new HybridAgent(node.wiring(), algorithm, new NodeJournal(node.name(), journal));
        agents.put(node, agent);
        endpoint.keepConnected(
            UnixDomainSocketAddress.of(node.socket()), REDIAL_PAUSE, agent.switchListener());
      }
      if (algorithm == null) {
        return;
      }
      List<Runnable> starts = new ArrayList<>();
      for (Map.Entry<Node, HybridAgent> entry : agents.entrySet()) {
        HybridAgent agent = entry.getValue();
        Path namespace = entry.getKey().namespace();
        DatagramChannel socket =
            namespace == null
                ? DatagramChannel.open(StandardProtocolFamily.INET)
                : NetworkNamespace.openSocketIn(namespace);
        ProbePath path = new ProbeSocket(socket, controller);
        starts.add(() -> agent.startProbing(probing, endpoint, path));
      }
      if (probeAfterInput) {
        System.in.read();
      }
      starts.forEach(start -> endpoint.after(Duration.ZERO, start));
    }
  }

  @Override
  public Set<String> nodeFlags() {
    return Set.of("--trunk-ports", "--host-ports");
  }

  @Override
  public Settings check(InetSocketAddress controller, List<NodeOptions> nodes) {
    IPv4AddressWithMask prefix;
    try {
      prefix = IPv4AddressWithMask.of(controlPrefix);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'" + controlPrefix + "' is not a prefix such as 198.18.0.0/15", e);
    }
    List<Node> checked = new ArrayList<>();
    for (NodeOptions node : nodes) {
      checked.add(new Node(node.name, node.socket, node.namespace, node.wiring(prefix)));
    }
    return new Checked(
        controller, decision.probing(), decision.algorithm(), probeAfterInput, checked);
  }
}
