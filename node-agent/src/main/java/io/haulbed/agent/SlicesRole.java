package io.haulbed.agent;

import io.haulbed.agent.slices.LocalAgent;
import io.haulbed.agent.telemetry.Worker;
import io.haulbed.openflow.slices.AgentChannel;
import io.haulbed.openflow.telemetry.Peer;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.util.List;
import java.util.Set;
import picocli.CommandLine.Command;

/**
 * Keeps each edge node's tables as the controller instructs, and takes shortcuts after a failure.
 */
@Command // It has no flag to mark it as a mixin.
final class SlicesRole implements Role {
  @Override
  public Set<String> nodeFlags() {
    return Set.of();
  }

  @Override
  public Settings check(InetSocketAddress controller, List<NodeOptions> nodes) {
    InetSocketAddress address = Peer.addressBeside(controller);
    return (endpoint, journal) -> {
      for (NodeOptions node : nodes) {
        Worker worker = Worker.in(node.namespace, endpoint);
        LocalAgent agent =
            new LocalAgent(
                node.name,
                endpoint,
                journal,
                listener ->
                    worker
                        .run(() -> SocketChannel.open(StandardProtocolFamily.INET))
                        .thenAccept(
                            socket ->
                                endpoint.dial(
                                    socket,
                                    address,
                                    channel -> AgentChannel.attach(channel, listener))));
        endpoint.keepConnected(UnixDomainSocketAddress.of(node.socket), REDIAL_PAUSE, agent);
        agent.start();
      }
    };
  }
}
