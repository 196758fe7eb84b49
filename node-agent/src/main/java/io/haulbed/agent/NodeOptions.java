package io.haulbed.agent;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import io.haulbed.agent.hybrid.rules.Wiring;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.types.IPv4AddressWithMask;
import picocli.CommandLine.Option;

/**
 * The flags of one node, from its {@code --node} to the next. A list has no initial value, since
 * picocli would share it between nodes.
 */
final class NodeOptions {
  @Option(
      names = "--node",
      required = true,
      paramLabel = "NAME",
      description = "Starts a node's flags, and names it in the journal.")
  String name;

  @Option(
      names = "--switch",
      required = true,
      paramLabel = "SOCKET",
      description = "The bridge's management socket.")
  Path socket;

  @Option(
      names = "--netns",
      paramLabel = "FILE",
      description = "The node's network namespace, if not the agent's own.")
  @Nullable Path namespace;

  @Option(
      names = "--trunk-ports",
      paramLabel = "N,N",
      description = "The OpenFlow ports that lead to other nodes.")
  private @Nullable String trunkPorts;

  @Option(
      names = "--host-ports",
      paramLabel = "N,N",
      description = "The OpenFlow ports that lead to hosts.")
  private @Nullable String hostPorts;

  @Option(
      names = "--radio-socket",
      paramLabel = "FILE",
      description = "A Unix socket that serves the radios' counters as JSON.")
  @Nullable Path radioSocket;

  @Option(
      names = "--iw",
      paramLabel = "DEVICE",
      description = "A wireless device to read with iw. Repeatable.")
  @Nullable List<String> iwDevices;

  @Option(
      names = "--station",
      paramLabel = "MAC=PORT",
      description = "The OpenFlow port that leads to a station which iw lists. Repeatable.")
  @Nullable List<String> stations;

  @Option(
      names = "--retry-socket",
      paramLabel = "FILE",
      description =
          "A Unix socket at which the link driver reports frames that met the retry limit.")
  @Nullable Path retrySocket;

  List<Integer> trunks() {
    return numbers(trunkPorts);
  }

  Wiring wiring(IPv4AddressWithMask controlPrefix) {
    try {
      return new Wiring(numbers(trunkPorts), numbers(hostPorts), controlPrefix);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("node " + name + ": " + e.getMessage(), e);
    }
  }

  private static List<Integer> numbers(@Nullable String list) {
    List<Integer> numbers = new ArrayList<>();
    for (String text :
        Splitter.on(',').trimResults().omitEmptyStrings().split(list == null ? "" : list)) {
      Integer number = Ints.tryParse(text);
      if (number == null) {
        throw new IllegalArgumentException("'" + text + "' is not a port number");
      }
      numbers.add(number);
    }
    return List.copyOf(numbers);
  }
}
