package io.haulbed.orchestrator.plan;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.Node;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Gives each node the addresses and device names that the scenario leaves open. */
final class NodePlanner {
  private static final Pattern NUMBERED_HOST = Pattern.compile("h([1-9]\\d{0,5})");
  private static final Pattern NUMBERED_SWITCH = Pattern.compile("s([1-9]\\d{0,17})");
  private static final int MAX_DEVICE_NAME = 15;

  /** Names that Linux, Open vSwitch or the lab has a use for inside a switch's namespace. */
  private static final Pattern TAKEN_DEVICE_NAME =
      Pattern.compile(
          "lo|control|vi\\d+|eth\\d+|ovs-.*|default|all|none|bonding_masters|(tunl|sit|gre|gretap|erspan|ip6tnl|ip6gre|ip_vti|ip6_vti)0");

  private NodePlanner() {}

  static List<PlannedNode> plan(List<Node> nodes) {
    Set<Long> takenAddresses = new HashSet<>();
    Set<Long> takenDatapathIds = new HashSet<>();
    Set<String> takenMacs = new HashSet<>();
    List<String> needAddress = new ArrayList<>();
    List<String> needDatapathId = new ArrayList<>();
    for (Node node : nodes) {
      if (node instanceof Node.Host host) {
        if (host.ip() == null) {
          needAddress.add(host.name());
        } else {
          takenAddresses.add((long) host.ip().bits() - HostAddress.AUTOMATIC_NETWORK.bits());
        }
        if (host.mac() != null) {
          takenMacs.add(host.mac());
        }
      } else if (node instanceof Node.Switch bridge && bridge.datapathId() != null) {
        takenDatapathIds.add(bridge.datapathId());
      } else {
        needDatapathId.add(node.name());
      }
    }
    Map<String, Long> numbers = number(needAddress, NUMBERED_HOST, takenAddresses);
    numbers.putAll(number(needDatapathId, NUMBERED_SWITCH, takenDatapathIds));

    List<PlannedNode> planned = new ArrayList<>();
    HostAddress controlAddress = HostAddress.CONTROL_NETWORK.plus(1);
    for (Node node : nodes) {
      long number = numbers.getOrDefault(node.name(), 0L);
      if (node instanceof Node.Host host) {
        HostAddress ip =
            requireNonNullElse(host.ip(), HostAddress.AUTOMATIC_NETWORK.plus((int) number));
        String mac = host.mac() == null ? freeMac(ip, takenMacs) : host.mac();
        planned.add(
            new PlannedHost(
                host.name(),
                ip.dotted(),
                ip.prefixLength(),
                ip.network().toString(),
                mac,
                host.application()));
      } else if (node instanceof Node.Switch bridge) {
        controlAddress = controlAddress.plus(1);
        planned.add(
            new PlannedSwitch(
                bridge.name(),
                requireNonNullElse(bridge.datapathId(), number),
                bridgeName(bridge.name()),
                controlAddress.dotted()));
      }
    }
    return List.copyOf(planned);
  }

  /** Each name gets the number in it if that is free, and otherwise the lowest that is left. */
  private static Map<String, Long> number(List<String> names, Pattern numbered, Set<Long> taken) {
    Map<String, Long> numbers = new HashMap<>();
    for (String name : names) {
      Matcher own = numbered.matcher(name);
      if (own.matches() && taken.add(Long.valueOf(own.group(1)))) {
        numbers.put(name, Long.valueOf(own.group(1)));
      }
    }
    long next = 1;
    for (String name : names) {
      if (!numbers.containsKey(name)) {
        while (!taken.add(next)) {
          next++;
        }
        numbers.put(name, next);
      }
    }
    return numbers;
  }

  /** A locally administered address that ends in the IP address, so captures are easy to read. */
  private static String freeMac(HostAddress ip, Set<String> taken) {
    for (int attempt = 0; ; attempt++) {
      ByteBuffer bytes =
          ByteBuffer.allocate(6)
              .put((byte) (attempt >> 8 << 2 | 2))
              .put((byte) attempt)
              .putInt(ip.bits());
      String mac = HexFormat.ofDelimiter(":").formatHex(bytes.array());
      if (taken.add(mac)) {
        return mac;
      }
    }
  }

  private static String bridgeName(String node) {
    return node.length() > MAX_DEVICE_NAME || TAKEN_DEVICE_NAME.matcher(node).matches()
        ? "br0"
        : node;
  }
}
