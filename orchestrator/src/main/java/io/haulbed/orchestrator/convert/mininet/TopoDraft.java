package io.haulbed.orchestrator.convert.mininet;

import io.haulbed.orchestrator.convert.Draft;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.scenario.NodeKind;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Puts a Topo's nodes and links into a draft, with the addresses that Mininet would give them. */
final class TopoDraft {
  private static final Pattern DIGITS = Pattern.compile("\\d+");

  /** Classes that ask for nothing but what every node and link of Haulbed's has. */
  private static final Set<String> ORDINARY =
      Set.of(Topo.NONE, "Host", "Node", "OVSSwitch", "Link", "TCLink", "TCULink", "TCIntf");

  /** One end of a link, with the options that have not found a place yet. */
  private record Plug(int port, String link, Map<String, String> options) {}

  private final Draft draft;
  private final Omissions omissions;
  private final List<Plug> plugs = new ArrayList<>();
  private final Map<String, Plug> firstPlugs = new HashMap<>();
  private final List<String> hosts = new ArrayList<>();

  TopoDraft(Draft draft, Omissions omissions) {
    this.draft = draft;
    this.omissions = omissions;
  }

  /** Adds the Topo, with the values of {@code --link} under each link's own. Returns its hosts. */
  List<String> add(Topo topo, Map<String, String> linkValues, IpBase base, boolean setMacs) {
    topo.links().forEach(link -> addLink(link, linkValues));
    for (int i = 0; i < topo.hosts().size(); i++) {
      addHost(topo.hosts().get(i), base.ip(i), setMacs ? base.mac(i) : null);
    }
    topo.switches().forEach(this::addSwitch);
    plugs.forEach(plug -> list("link option", plug.options(), plug.link()));
    if (topo.switches().isEmpty() && hosts.size() < topo.hosts().size()) {
      draft.setControl("mode", "ospf");
    }
    return hosts;
  }

  private void addLink(Topo.Link link, Map<String, String> linkValues) {
    String label = link.node1() + "--" + link.node2();
    Map<String, String> common = new LinkedHashMap<>(linkValues);
    common.putAll(link.options());
    Map<String, String> first = takeEnd(common, 1);
    Map<String, String> second = takeEnd(common, 2);
    Draft.End a = end(link.node1(), link.port1(), label, first, common);
    Draft.End b = end(link.node2(), link.port2(), label, second, common);
    draft.add(
        new Draft.Link(
            a, b, TcValues.take(first, label, omissions), TcValues.take(second, label, omissions)));
  }

  private static Map<String, String> takeEnd(Map<String, String> common, int end) {
    Map<String, String> own = new LinkedHashMap<>();
    String prefix = "params" + end + ".";
    for (String key : List.copyOf(common.keySet())) {
      if (key.startsWith(prefix)) {
        own.put(key.substring(prefix.length()), common.remove(key));
      } else if (key.matches("(addr|intfName|cls)" + end)) {
        own.put(key.substring(0, key.length() - 1), common.remove(key));
      }
    }
    return own;
  }

  private Draft.End end(
      String node, int port, String link, Map<String, String> own, Map<String, String> common) {
    // In Mininet the options for both ends win over those for one.
    own.putAll(common);
    Plug plug = new Plug(port, link, own);
    plugs.add(plug);
    firstPlugs.merge(node, plug, (old, next) -> next.port() < old.port() ? next : old);
    return new Draft.End(node, port, take(own, "intfName"));
  }

  private void addHost(Topo.Node host, String automaticIp, @Nullable String automaticMac) {
    Map<String, String> options = new LinkedHashMap<>(host.options());
    Map<String, Object> values = new LinkedHashMap<>();
    if (options.getOrDefault("cls", "").contains("Router")) {
      omissions.add("routers' own set-up, as they are switches now", host.name());
      draft.add(new Draft.Node(host.name(), NodeKind.SWITCH, values));
      list("node option", options, host.name());
      return;
    }
    // A host's own addresses replace those that its first link gave it.
    Plug plug = firstPlugs.get(host.name());
    Map<String, String> onLink = plug == null ? new HashMap<>() : plug.options();
    options.putIfAbsent("ip", automaticIp);
    String ip = take(options, "ip");
    ip = ip == null ? take(onLink, "ip") : ip;
    if (ip == null || ip.matches("0\\.0\\.0\\.0(/.*)?")) {
      omissions.add("having no address, as every host gets one", host.name());
    } else {
      values.put("ip", ip.contains("/") ? ip : ip + "/8");
    }
    options.putIfAbsent("mac", automaticMac == null ? Topo.NONE : automaticMac);
    String mac = take(options, "mac");
    mac = mac == null ? take(onLink, "addr") : mac;
    if (mac != null) {
      values.put("mac", mac);
    }
    draft.add(new Draft.Node(host.name(), NodeKind.HOST, values));
    hosts.add(host.name());
    list("node option", options, host.name());
  }

  private void addSwitch(Topo.Node node) {
    Map<String, String> options = new LinkedHashMap<>(node.options());
    Map<String, Object> values = new LinkedHashMap<>();
    String given = take(options, "dpid");
    Matcher number = DIGITS.matcher(node.name());
    if (given != null && !given.isEmpty()) {
      values.put("dpid", ("0x" + given.replace(":", "")).replaceFirst("^(?:0x)+0*(?=.)", "0x"));
    } else if (number.find()) {
      values.put("dpid", new BigInteger(number.group()).toString());
    }
    draft.add(new Draft.Node(node.name(), NodeKind.SWITCH, values));
    list("node option", options, node.name());
  }

  private static @Nullable String take(Map<String, String> options, String key) {
    String value = options.remove(key);
    return Topo.NONE.equals(value) ? null : value;
  }

  private void list(String what, Map<String, String> options, String subject) {
    options.forEach(
        (key, value) -> {
          if (!(List.of("cls", "intf").contains(key) && ORDINARY.contains(value))) {
            omissions.add(what + " " + key + "=" + value, subject);
          }
        });
  }
}
