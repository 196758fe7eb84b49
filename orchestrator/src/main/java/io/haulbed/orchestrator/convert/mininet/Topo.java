package io.haulbed.orchestrator.convert.mininet;

import java.util.List;
import java.util.Map;

/**
 * What a Mininet Topo holds, with its options as text. Python's None is {@link #NONE}, a class is
 * its name, and the options of one end of a link are keyed like {@code params1.bw}.
 *
 * @param hosts in the order in which Mininet gives out addresses
 */
record Topo(String name, List<Node> hosts, List<Node> switches, List<Link> links) {
  static final String NONE = "None";

  record Node(String name, Map<String, String> options) {}

  record Link(String node1, int port1, String node2, int port2, Map<String, String> options) {}
}
