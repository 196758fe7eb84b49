package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.HostAddress;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.NodeKind;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code nodes:}. An entry adds a node, or gives a generated one its addresses. */
final class NodeReader {
  private static final Set<String> RESERVED =
      Set.of(Node.CONTROLLER, Node.AGENTS, "all", "localhost");

  private final Network network;
  private final Problems problems;
  private final Map<String, String> namesByLowerCase = new HashMap<>();

  NodeReader(Network network, Problems problems) {
    this.network = network;
    this.problems = problems;
    network.nodeNames().forEach(name -> namesByLowerCase.put(name, name));
  }

  void read(Fields root) {
    Collection<Value.Member> entries = root.optional("nodes", this::entries);
    if (entries == null) {
      if (root.mentions("nodes")) {
        network.nodesFailed();
      }
      return;
    }
    for (Value.Member entry : entries) {
      problems.succeeds(() -> checkName(entry.key()));
      if (!problems.succeeds(() -> network.put(node(entry.key(), entry.value())))) {
        network.nodeFailed(entry.key().text());
      }
    }
  }

  private Collection<Value.Member> entries(Value value) {
    Map<String, Value.Member> entries = Values.mapping(value, "{h1: host, s1: switch}").members();
    long added = entries.keySet().stream().filter(name -> network.find(name) == null).count();
    Values.checkCount(value, network.nodeNames().size() + added, Limits.NODES, "nodes");
    return entries.values();
  }

  private void checkName(Value key) {
    String name = Values.safeName(key);
    String lowerCase = name.toLowerCase(Locale.ROOT);
    if (RESERVED.contains(lowerCase)) {
      throw key.invalid("the name " + quote(name) + " is reserved; call the node something else");
    }
    String other = namesByLowerCase.putIfAbsent(lowerCase, name);
    if (other != null && !other.equals(name)) {
      throw key.invalid(
          "the names "
              + quote(name)
              + " and "
              + quote(other)
              + " differ only in case, so they are the same host name");
    }
  }

  private Node node(Value.Scalar key, Value value) {
    String name = key.text();
    boolean shortForm = value instanceof Value.Scalar && !value.isNull();
    Fields fields =
        Fields.of(
            shortForm
                ? Overrides.put(new Value.Mapping(Map.of(), value.position()), "kind", value)
                : value,
            Section.NODE,
            problems);
    HostAddress ip = fields.optional("ip", Addresses::ip);
    String mac = fields.optional("mac", Addresses::mac);
    Long datapathId = fields.optional("dpid", Addresses::datapathId);
    Tenancy tenancy = network.tenancy();
    tenancy.read(name, fields);
    tenancy.claim(fields, "ip", ip == null ? null : ip.dotted(), name, problems);
    tenancy.claim(fields, "mac", mac, name, problems);
    tenancy.claim(fields, "dpid", datapathId, name, problems);
    Node generated = network.find(name);
    if (kind(key, fields, generated) == NodeKind.HOST) {
      Stream.of("dpid", "position", "radios", "area")
          .forEach(each -> fields.forbid(each, "is for switches, and " + name + " is a host"));
      return new Node.Host(name, ip, mac, ApplicationReader.read(fields));
    }
    Stream.of("ip", "mac", "image", "command", "environment", "segment")
        .forEach(each -> fields.forbid(each, "is for hosts, and " + name + " is a switch"));
    int failures = problems.failures();
    network
        .sites()
        .put(
            name,
            fields.optional("position", RadioUnits::place),
            fields.optional("radios", RadioUnits::channels),
            fields.position());
    if (problems.failures() > failures
        || fields.isMisspelt("position")
        || fields.isMisspelt("radios")) {
      network.linkFailed(List.of(name));
    }
    return new Node.Switch(
        name, datapathId, generated instanceof Node.Switch old ? old.label() : null);
  }

  private NodeKind kind(Value.Scalar key, Fields fields, @Nullable Node generated) {
    NodeKind given =
        fields.optional("kind", value -> Values.constant(value, "kind", NodeKind.class));
    if (generated != null) {
      NodeKind kind = generated instanceof Node.Host ? NodeKind.HOST : NodeKind.SWITCH;
      if (given != null && given != kind) {
        problems.add(
            fields.position("kind"),
            "the topology makes "
                + key.text()
                + " a "
                + Values.spelling(kind)
                + ", so it cannot be a "
                + Values.spelling(given));
      }
      return kind;
    }
    if (!fields.mentions("kind") && !network.mightBeGenerated(key.text())) {
      // On the command line, a node with no kind is most likely a misspelt one.
      String hint =
          key.position().line() > 0
              ? ""
              : Suggestions.nearest(key.text(), network.nodeNames())
                  .map(Suggestions::didYouMean)
                  .orElse("");
      throw key.invalid(
          "the new node " + quote(key.text()) + " needs a 'kind', host or switch" + hint);
    }
    return Problems.need(given);
  }
}
