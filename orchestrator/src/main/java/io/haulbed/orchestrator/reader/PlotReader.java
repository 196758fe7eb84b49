package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.Plot;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Reads {@code plots:}, and fits each plot to the sweep that overrides have left. */
final class PlotReader {
  private static final int MAX_TITLE_LENGTH = 200;

  private final Vocabulary vocabulary;
  private final Map<String, List<String>> sweep;
  private final Problems problems;

  PlotReader(Vocabulary vocabulary, Map<String, List<String>> sweep, Problems problems) {
    this.vocabulary = vocabulary;
    this.sweep = sweep;
    this.problems = problems;
  }

  List<Plot> read(Value value) {
    List<Plot> plots = new ArrayList<>();
    for (Value item : Values.list(value, "[" + Section.PLOT.example() + "]")) {
      problems.succeeds(() -> plots.add(plot(Fields.of(item, Section.PLOT, problems))));
    }
    return plots.stream().filter(this::hasVariants).toList();
  }

  private Plot plot(Fields fields) {
    fields.require("y");
    String x = fields.optional("x", this::key);
    List<String> y = fields.optional("y", this::figures);
    List<String> by =
        fields.optional(
            "by",
            value -> Values.oneOrMore(value).stream().map(this::key).distinct().toList(),
            List.of());
    if (x != null && by.contains(x)) {
      fields.forbid("by", "cannot hold " + quote(x) + ", which is the plot's x");
    }
    Map<String, String> where = fields.optional("where", this::where, Map.of());
    Plot.Kind kind =
        fields.optional(
            "kind",
            value -> Values.constant(value, "kind", Plot.Kind.class),
            x == null ? Plot.Kind.BAR : Plot.Kind.LINE);
    String title = fields.optional("title", value -> Values.line(value, MAX_TITLE_LENGTH));
    return new Plot(
        requireNonNullElse(
            title, String.join(", ", Problems.need(y)) + (x == null ? "" : " by " + x)),
        kind,
        sweep.containsKey(x) ? x : null,
        Problems.need(y),
        by.stream().filter(sweep::containsKey).toList(),
        where);
  }

  private boolean hasVariants(Plot plot) {
    return plot.where().entrySet().stream()
        .allMatch(
            param -> sweep.getOrDefault(param.getKey(), List.of()).contains(param.getValue()));
  }

  private String key(Value value) {
    return vocabulary.key(Values.text(value, "a swept key"), value);
  }

  private List<String> figures(Value value) {
    Set<String> names = new LinkedHashSet<>();
    Set<Figure.Unit> units = new HashSet<>();
    for (Value item : Values.oneOrMore(value)) {
      String name = Values.text(item, "a figure such as throughput or probe.rtt");
      units.add(vocabulary.unitOf(name, item));
      names.add(name);
    }
    if (units.size() != 1) {
      throw value.invalid("a plot takes one or more figures, all of the same unit");
    }
    return List.copyOf(names);
  }

  private Map<String, String> where(Value value) {
    Map<String, String> where = new LinkedHashMap<>();
    for (Value.Member member : Values.mapping(value, "{control.mode: sdn}").members().values()) {
      String key = key(member.key());
      where.put(key, vocabulary.value(key, member.value().asText(), member.value()));
    }
    return where;
  }
}
