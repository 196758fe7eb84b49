package io.haulbed.agent;

import static com.google.common.base.Preconditions.checkArgument;

import io.haulbed.agent.telemetry.Dialer;
import io.haulbed.agent.telemetry.SampleClock;
import io.haulbed.agent.telemetry.TelemetryAgent;
import io.haulbed.agent.telemetry.Worker;
import io.haulbed.agent.telemetry.cpu.CpuMeter;
import io.haulbed.agent.telemetry.radio.IwRadios;
import io.haulbed.agent.telemetry.radio.Radios;
import io.haulbed.agent.telemetry.radio.SocketRadios;
import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.telemetry.Message;
import io.haulbed.openflow.telemetry.Peer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnixDomainSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reports each node's statistics to the controller, and installs no rule. */
final class TelemetryRole implements Role {
  /** The kernel counts CPU time in steps of 10 ms, and flow counters take 50 ms to read. */
  private static final int SHORTEST_SAMPLE_MILLIS = 100;

  @Option(
      names = "--sample-ms",
      paramLabel = "N",
      defaultValue = "2000",
      description = "Time between telemetry samples.")
  private int sampleMillis;

  @Option(
      names = "--buffer",
      paramLabel = "N",
      defaultValue = "8",
      description = "Samples kept until the controller polls.")
  private int buffer;

  record Node(String name, Path socket, @Nullable Path namespace, Radios radios) {}

  record Checked(InetSocketAddress controller, Duration period, int buffer, List<Node> nodes)
      implements Settings {
    @Override
    public void start(Endpoint endpoint, JournalWriter journal)
        throws IOException, InterruptedException {
      SampleClock clock = new SampleClock(period, endpoint, new CpuMeter(Path.of("/proc")));
      for (Node node : nodes) {
        Worker worker = Worker.in(node.namespace(), endpoint);
        TelemetryAgent agent =
            new TelemetryAgent(
                node.name(),
                buffer,
                endpoint,
                journal,
                () -> worker.run(node.radios()::read),
                Dialer.of(endpoint, worker, controller));
        clock.add(agent, node.namespace());
        endpoint.keepConnected(UnixDomainSocketAddress.of(node.socket()), REDIAL_PAUSE, agent);
      }
      clock.start();
    }
  }

  @Override
  public Set<String> nodeFlags() {
    return Set.of("--radio-socket", "--iw", "--station");
  }

  @Override
  public Settings check(InetSocketAddress controller, List<NodeOptions> nodes) {
    checkArgument(
        sampleMillis >= SHORTEST_SAMPLE_MILLIS,
        "--sample-ms must be at least %s",
        SHORTEST_SAMPLE_MILLIS);
    checkArgument(
        buffer >= 1 && buffer <= Message.MOST_REPORTS,
        "--buffer must be between 1 and %s",
        Message.MOST_REPORTS);
    return new Checked(
        Peer.addressBeside(controller),
        Duration.ofMillis(sampleMillis),
        buffer,
        nodes.stream()
            .map(node -> new Node(node.name, node.socket, node.namespace, radios(node)))
            .toList());
  }

  private static Radios radios(NodeOptions node) {
    try {
      if (node.iwDevices == null) {
        checkArgument(node.stations == null, "--station needs --iw");
        return node.radioSocket == null ? List::of : new SocketRadios(node.radioSocket);
      }
      checkArgument(node.radioSocket == null, "--radio-socket and --iw exclude each other");
      return IwRadios.of(node.iwDevices, node.stations == null ? List.of() : node.stations);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("node " + node.name + ": " + e.getMessage(), e);
    }
  }
}
