package io.haulbed.orchestrator.convert;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.convert.Draft.End;
import io.haulbed.orchestrator.convert.Draft.Flow;
import io.haulbed.orchestrator.convert.Draft.Link;
import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.UniqueNames;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/** Renames the nodes whose names Haulbed refuses. */
final class Names {
  private static final List<String> RESERVED =
      List.of(Node.CONTROLLER, Node.AGENTS, "all", "localhost");

  /** Leaves room for the number that makes a name unique. */
  private static final int MAX_STEM = Limits.NAME_CHARACTERS - 6;

  private Names() {}

  static void fit(Draft draft) {
    Set<String> taken = new HashSet<>(RESERVED);
    List<String> refused =
        draft.nodes.keySet().stream()
            .filter(name -> !isWellFormed(name) || !taken.add(lowerCase(name)))
            .toList();
    UniqueNames unique = new UniqueNames();
    taken.forEach(unique::reserve);
    Map<String, String> renamed = new HashMap<>();
    for (String name : refused) {
      String stem = tidy(name).substring(0, Math.min(tidy(name).length(), MAX_STEM));
      String newName = stem + unique.claim(lowerCase(stem)).substring(stem.length());
      renamed.put(name, newName);
      draft.omissions.add("names that Haulbed refuses", quote(name) + " is now " + newName);
    }
    rename(draft, name -> renamed.getOrDefault(name, name));
  }

  private static void rename(Draft draft, UnaryOperator<String> name) {
    List<Draft.Node> nodes = List.copyOf(draft.nodes.values());
    draft.nodes.clear();
    nodes.forEach(
        node -> draft.add(new Draft.Node(name.apply(node.name()), node.kind(), node.values())));
    UnaryOperator<End> end = old -> new End(name.apply(old.node()), old.port(), old.device());
    draft.links.replaceAll(
        link -> new Link(end.apply(link.a()), end.apply(link.b()), link.forward(), link.reverse()));
    draft.flows.replaceAll(
        flow ->
            new Flow(
                flow.name(),
                flow.type(),
                name.apply(flow.from()),
                name.apply(flow.to()),
                flow.values()));
  }

  private static boolean isWellFormed(String name) {
    return name.length() <= Limits.NAME_CHARACTERS && name.equals(tidy(name));
  }

  private static String tidy(String name) {
    String tidy = name.replaceAll("[^A-Za-z0-9_.-]+", "-").replaceAll("^[.-]+", "");
    return tidy.isEmpty() ? "node" : tidy;
  }

  private static String lowerCase(String name) {
    return name.toLowerCase(Locale.ROOT);
  }
}
