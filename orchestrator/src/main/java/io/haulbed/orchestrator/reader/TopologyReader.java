package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.reader.topology.Generators;
import io.haulbed.orchestrator.reader.topology.SwitchGraph;
import io.haulbed.orchestrator.reader.topology.Wan;
import io.haulbed.orchestrator.scenario.ImpairmentChange;
import io.haulbed.orchestrator.scenario.LinkBehaviour;
import io.haulbed.orchestrator.scenario.LinkChange;
import io.haulbed.orchestrator.scenario.Node;
import io.haulbed.orchestrator.scenario.Position;
import io.haulbed.orchestrator.scenario.RandomStreams;
import io.haulbed.orchestrator.scenario.Ratio;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code topology:}, and gives each generated switch its name and its host. */
final class TopologyReader {
  private static final int MAX_SWITCHES = Limits.NODES / 2;
  private static final Pattern ROWS_BY_COLUMNS =
      Pattern.compile("([1-9]\\d{0,8}) ?[xX\u00d7] ?([1-9]\\d{0,8})");
  private static final int DEFAULT_NEIGHBOURS = 4;
  private static final Ratio DEFAULT_REWIRE = new Ratio(0.1);

  private final Sources sources;
  private final FileCache<SwitchGraph> imports;
  private final Random random;
  private final Problems problems;

  TopologyReader(Sources sources, FileCache<SwitchGraph> imports, long seed, Problems problems) {
    this.sources = sources;
    this.imports = imports;
    this.random = RandomStreams.of(seed, "topology");
    this.problems = problems;
  }

  void read(Fields root, LinkBehaviour defaults, Network network) {
    Value value = root.value("topology");
    if (root.isMisspelt("topology")) {
      network.topologyFailed();
    } else if (value != null && !value.isNull()) {
      if (!problems.succeeds(() -> generate(value, defaults, network))) {
        network.topologyFailed();
      }
    }
  }

  private void generate(Value value, LinkBehaviour defaults, Network network) {
    Fields fields = Fields.of(value, Section.TOPOLOGY, problems);
    String generator = fields.oneOf(Section.TOPOLOGY.keys());
    if (generator.equals("street-grid")) {
      StreetGridReader streets =
          Problems.need(
              fields.optional(generator, grid -> new StreetGridReader(grid, random, problems)));
      add(streets.graph(), defaults, value.position(), network);
      streets.complete(network, defaults);
    } else {
      add(graph(fields, generator, defaults), defaults, value.position(), network);
    }
  }

  private SwitchGraph graph(Fields fields, String generator, LinkBehaviour defaults) {
    return Problems.need(
        fields.optional(
            generator,
            value -> {
              SwitchGraph graph =
                  switch (generator) {
                    case "linear" -> Generators.linear(switches(value, 1));
                    case "ring" -> Generators.ring(switches(value, 1));
                    case "grid" -> lattice(value, Generators::grid);
                    case "torus" -> lattice(value, Generators::torus);
                    case "tree" -> tree(value);
                    case "small-world" -> smallWorld(value);
                    case "random" ->
                        drawn(
                            Fields.of(value, Section.RANDOM, problems), value, Generators::random);
                    case "wan" -> drawn(Fields.of(value, Section.WAN, problems), value, Wan::of);
                    default -> new ImportReader(sources, imports, problems).read(value, defaults);
                  };
              checkSize(value, graph.switches(), graph.edges().size());
              return graph;
            }));
  }

  private static SwitchGraph lattice(
      Value value, BiFunction<Integer, Integer, SwitchGraph> generator) {
    String expected = "rows and columns such as 4x4";
    Matcher size = ROWS_BY_COLUMNS.matcher(Values.text(value, expected));
    if (!size.matches()) {
      throw Values.unexpected(value, expected);
    }
    int rows = Integer.parseInt(size.group(1));
    int columns = Integer.parseInt(size.group(2));
    checkSize(value, (long) rows * columns, 0);
    return generator.apply(rows, columns);
  }

  private SwitchGraph tree(Value value) {
    Fields fields = Fields.of(value, Section.TREE, problems);
    fields.require("depth", "fanout");
    Integer depth = fields.optional("depth", number -> Values.integer(number, 0, MAX_SWITCHES));
    int fanout =
        Problems.need(fields.optional("fanout", number -> Values.integer(number, 1, MAX_SWITCHES)));
    int switches = 1;
    for (int level = Problems.need(depth); level > 0; level--) {
      switches = switches * fanout + 1;
      if (switches > MAX_SWITCHES) {
        throw value.invalid(
            "the switches and their hosts are more than the limit of " + Limits.NODES + " nodes");
      }
    }
    return Generators.tree(switches, fanout);
  }

  private SwitchGraph smallWorld(Value value) {
    Fields fields = Fields.of(value, Section.SMALL_WORLD, problems);
    fields.require("switches");
    Integer given =
        fields.optional("neighbours", number -> Values.integer(number, 2, MAX_SWITCHES));
    Ratio rewire = fields.optional("rewire", Units::ratio, DEFAULT_REWIRE);
    int switches = Problems.need(fields.optional("switches", number -> switches(number, 3)));
    int neighbours =
        requireNonNullElse(given, switches > DEFAULT_NEIGHBOURS ? DEFAULT_NEIGHBOURS : 2);
    if (neighbours % 2 != 0 || neighbours >= switches) {
      throw fields
          .position("neighbours")
          .invalid(
              "'neighbours' must be an even number below the "
                  + switches
                  + " switches, not "
                  + neighbours);
    }
    checkSize(value, switches, (long) switches * neighbours / 2);
    return Generators.smallWorld(switches, neighbours, rewire, random);
  }

  private interface Drawing {
    SwitchGraph draw(int switches, int links, Random random);
  }

  private SwitchGraph drawn(Fields fields, Value value, Drawing drawing) {
    fields.require("switches", "links");
    Integer given = fields.optional("links", number -> Values.integer(number, 0, Limits.LINKS));
    int switches = Problems.need(fields.optional("switches", number -> switches(number, 1)));
    int links = Problems.need(given);
    int pairs = switches * (switches - 1) / 2;
    if (links < switches - 1 || links > pairs) {
      throw fields
          .position("links")
          .invalid(
              switches
                  + " connected switches have from "
                  + (switches - 1)
                  + " to "
                  + pairs
                  + " links, not "
                  + links);
    }
    checkSize(value, switches, links);
    return drawing.draw(switches, links, random);
  }

  private static int switches(Value value, int min) {
    if (value instanceof Value.Scalar number && number.text().matches("\\d{1,18}")) {
      checkSize(value, Long.parseLong(number.text()), 0);
    }
    return Values.integer(value, min, MAX_SWITCHES);
  }

  private static void checkSize(Value value, long switches, long edges) {
    if (switches > MAX_SWITCHES) {
      throw value.invalid(
          switches
              + " switches and their hosts are more than the limit of "
              + Limits.NODES
              + " nodes");
    }
    Values.checkCount(value, switches + edges, Limits.LINKS, "links");
  }

  /** Hosts are linked first, so that each is on port 1 of its switch. */
  private static void add(
      SwitchGraph graph, LinkBehaviour defaults, Position position, Network network) {
    for (int i = 0; i < graph.switches(); i++) {
      network.put(new Node.Switch(switchName(i), null, graph.labels().get(i)));
    }
    for (int i = 0; i < graph.switches(); i++) {
      String host = "h" + (i + 1);
      network.put(new Node.Host(host, null, null));
      network.addLink(null, host, switchName(i), LinkBehaviour.NONE, position);
    }
    for (SwitchGraph.Edge edge : graph.edges()) {
      ImpairmentChange imported = ImpairmentChange.ofWire(edge.rate(), edge.delay());
      LinkBehaviour behaviour = LinkBehaviour.of(new LinkChange(imported, imported)).then(defaults);
      network.addLink(null, switchName(edge.a()), switchName(edge.b()), behaviour, position);
    }
  }

  private static String switchName(int number) {
    return "s" + (number + 1);
  }
}
