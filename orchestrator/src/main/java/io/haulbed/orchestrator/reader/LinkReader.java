package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Link;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkReference;
import java.util.ArrayList;
import java.util.List;

/** Reads {@code links:}. An entry with ends adds a link; one with only a name refines a link. */
final class LinkReader {
  private final Network network;
  private final Profiles profiles;
  private final LinkBehaviour defaults;
  private final Problems problems;
  private final int generatedLinks;
  private final List<Value> refinements = new ArrayList<>();

  LinkReader(Network network, Profiles profiles, LinkBehaviour defaults, Problems problems) {
    this.network = network;
    this.profiles = profiles;
    this.defaults = defaults;
    this.problems = problems;
    this.generatedLinks = network.linkCount();
  }

  void readNewLinks(Fields root) {
    List<Value> entries = root.optional("links", this::entries);
    if (entries == null) {
      if (root.mentions("links")) {
        network.linksFailed();
      }
      return;
    }
    for (Value entry : entries) {
      if (entry instanceof Value.Mapping link
          && link.get("endpoints") != null
          && link.get("name") instanceof Value.Scalar name) {
        network.reserveLinkName(name.text());
      }
    }
    for (Value entry : entries) {
      if (entry instanceof Value.Mapping link
          && link.get("name") != null
          && link.get("endpoints") == null) {
        refinements.add(entry);
      } else {
        attempt(entry);
      }
    }
  }

  /** These come last, since they may name a link that is derived from positions. */
  void readRefinements() {
    refinements.forEach(this::attempt);
  }

  private void attempt(Value entry) {
    if (!problems.succeeds(() -> read(entry))) {
      network.linkFailed(words(entry));
    }
  }

  private List<Value> entries(Value value) {
    List<Value> entries = Values.list(value, "[{endpoints: [s1, s2]}]");
    Values.checkCount(value, (long) generatedLinks + entries.size(), Limits.LINKS, "links");
    return entries;
  }

  private void read(Value entry) {
    Fields fields = Fields.of(entry, Section.LINK, problems);
    LinkBehaviour behaviour = profiles.behaviour(fields, problems);
    Value refined = fields.value("name");
    if (refined != null && !fields.mentions("endpoints")) {
      network.refineLink(
          network.linkNamed(refined, "; a new link needs 'endpoints'"),
          behaviour,
          fields.position());
      return;
    }
    fields.require("endpoints");
    String name = fields.optional("name", this::newName);
    List<String> ends = Problems.need(fields.optional("endpoints", this::freeEnds));
    String a = ends.get(0);
    String b = ends.get(1);
    List<LinkReference> existing = network.linksBetween(a, b);
    if (name == null
        && behaviour.channel() == null
        && !existing.isEmpty()
        && existing.get(0).index() < generatedLinks) {
      problems.warn(
          fields.position(),
          "this adds a second link between "
              + a
              + " and "
              + b
              + "; to change the generated one, write "
              + refinement(existing.get(0).flipped() ? b + "--" + a : a + "--" + b));
    }
    boolean betweenSwitches = network.isSwitch(a) && network.isSwitch(b);
    network.addLink(
        name, a, b, betweenSwitches ? defaults.then(behaviour) : behaviour, fields.position());
    if (name == null && fields.mentions("name")) {
      network.linkFailed(words(entry));
    }
  }

  private String newName(Value value) {
    String name = Values.safeName(value);
    if (name.equals("all")) {
      throw value.invalid("the name 'all' is reserved; call the link something else");
    }
    if (network.hasLink(name)) {
      throw value.invalid("another link is already named " + quote(name));
    }
    return name;
  }

  private List<String> freeEnds(Value value) {
    List<String> ends = network.ends(value, problems);
    if (ends.get(0).equals(ends.get(1))) {
      throw value.invalid("a link cannot join " + ends.get(0) + " to itself");
    }
    for (String end : ends) {
      Link taken = network.linkOfHost(end);
      if (taken != null) {
        boolean samePair = ends.containsAll(List.of(taken.a(), taken.b()));
        throw value.invalid(
            "a host has only one link, and "
                + end
                + " already has "
                + taken.name()
                + (samePair
                    ? "; to change that one, write " + refinement(taken.name())
                    : "; put a switch between them"));
      }
    }
    return ends;
  }

  private static String refinement(String name) {
    return "'name: " + name + "' in place of 'endpoints'";
  }

  /** The name and ends of an entry, as far as they can be made out. */
  private static List<String> words(Value entry) {
    if (!(entry instanceof Value.Mapping link)
        || !(link.get("endpoints") instanceof Value.Sequence ends)) {
      return List.of();
    }
    List<String> words = new ArrayList<>();
    for (Value word : ends.items()) {
      if (word instanceof Value.Scalar scalar) {
        words.add(scalar.text());
      }
    }
    if (link.get("name") instanceof Value.Scalar name) {
      words.add(name.text());
    }
    return words;
  }
}
