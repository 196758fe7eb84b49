package io.haulbed.orchestrator.reader;

import static java.util.Objects.requireNonNull;

import io.haulbed.orchestrator.reader.source.Limits;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Control;
import io.haulbed.orchestrator.scenario.Measure;
import io.haulbed.orchestrator.scenario.Metric;
import io.haulbed.orchestrator.scenario.Problem;
import io.haulbed.orchestrator.scenario.Quantities;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Reads {@code measure:}. */
final class MeasureReader {
  private static final List<String> SUBJECTS = List.of("throughput", "occupancy", "cpu", "outage");
  private static final Map<String, Double> QUANTILES =
      new TreeMap<>(Map.of("median", 0.5, "p95", 0.95, "max", 1.0));
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]*");
  private static final int MAX_MEASURES = 1000;

  private final Network network;
  private final Control control;
  private final Duration duration;
  private final Problems problems;
  private final RadioEvents radios;

  MeasureReader(Network network, Control control, Duration duration, Problems problems) {
    this.network = network;
    this.control = control;
    this.duration = duration;
    this.problems = problems;
    radios = new RadioEvents(network);
  }

  List<Measure> read(Value value) {
    Collection<Value.Member> entries =
        Values.mapping(value, "{late: " + Section.MEASURE.example() + "}").members().values();
    Values.checkCount(value, entries.size(), MAX_MEASURES, "measures");
    List<Measure> measures = new ArrayList<>();
    entries.forEach(entry -> problems.succeeds(() -> measures.add(measure(entry))));
    return List.copyOf(measures);
  }

  private Measure measure(Value.Member entry) {
    String name = problems.attempt(() -> name(entry.key()));
    Fields fields = Fields.of(entry.value(), Section.MEASURE, problems);
    Duration from = fields.optional("from", Units::time, Duration.ZERO);
    Duration until = fields.optional("until", Units::time, duration);
    if (until.compareTo(duration) > 0) {
      problems.add(
          fields.position("until"),
          "'until' comes after the run's duration of " + Quantities.format(duration));
    } else if (from.compareTo(until) >= 0) {
      problems.add(fields.position("from"), "'from' must come before " + Quantities.format(until));
    }
    Measure.Subject subject = subject(fields);
    return new Measure(Problems.need(name), subject, from, until);
  }

  private String name(Value key) {
    String name = Values.line(key, Limits.NAME_CHARACTERS);
    if (!NAME.matcher(name).matches()) {
      throw key.invalid(
          "the name "
              + Problem.quote(name)
              + " must start with a letter, and go on with letters, digits, '-' and '_'");
    }
    if (Metric.withKey(name).isPresent()
        || control.tallies().stream().anyMatch(tally -> tally.figure().equals(name))) {
      throw key.invalid("there already is a figure named " + Problem.quote(name));
    }
    return name;
  }

  private Measure.Subject subject(Fields fields) {
    String kind = fields.oneOf(SUBJECTS);
    if (kind.equals("occupancy")) {
      String node = Problems.need(fields.optional(kind, radios::radioNode));
      fields.requireFor(kind, "{occupancy: s1, channel: 48}", "channel");
      return new Measure.Occupancy(
          Problems.need(fields.optional("channel", value -> radios.radio(node, value))));
    }
    fields.forbid("channel", "goes with 'occupancy', not with " + Problem.quote(kind));
    if (kind.equals("outage")) {
      return new Measure.Outage(
          Problems.need(
              fields.optional(
                  kind,
                  value ->
                      requireNonNull(
                          QUANTILES.get(Values.choice(value, "statistic", QUANTILES.keySet()))))));
    }
    if (kind.equals("throughput")) {
      return new Measure.LinkThroughput(
          Problems.need(fields.optional(kind, value -> network.links(value, problems))));
    }
    if (!control.hasTelemetry() && !control.equals(ControlReader.UNKNOWN)) {
      problems.warn(
          fields.position(kind),
          "no agent reports CPU load in mode " + control.mode() + ", so this is not measured");
    }
    return new Measure.CpuLoad(Problems.need(fields.optional(kind, this::switchName)));
  }

  private String switchName(Value value) {
    String name = network.node(value).name();
    if (!network.isSwitch(name)) {
      throw value.invalid("only switches report their CPU load, and " + name + " is a host");
    }
    return name;
  }
}
