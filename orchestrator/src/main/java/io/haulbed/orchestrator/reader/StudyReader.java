package io.haulbed.orchestrator.reader;

import static io.haulbed.orchestrator.scenario.Problem.quote;
import static java.util.Objects.requireNonNullElse;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.source.Value;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import io.haulbed.orchestrator.study.Computation;
import io.haulbed.orchestrator.study.Studies;
import io.haulbed.orchestrator.study.Study;
import io.haulbed.orchestrator.study.StudySettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads {@code study:}. The study's settings are those that it asks this reader for. */
final class StudyReader implements StudySettings {
  private static final String EXAMPLE = "{name: paths, failures: 2}";

  private final Value.Mapping mapping;
  private final Sources sources;
  private final Problems problems;
  private final Set<String> known = new LinkedHashSet<>(List.of("name"));

  private Consumer<Plan> checks = plan -> {};

  private StudyReader(Value.Mapping mapping, Sources sources, Problems problems) {
    this.mapping = mapping;
    this.sources = sources;
    this.problems = problems;
  }

  /** Null if the scenario has no study, or one that is reported as wrong. */
  static @Nullable Computation read(Fields root, Sources sources, Problems problems) {
    if (root.has("study")) {
      for (String key : List.of("events", "capture", "expect")) {
        root.forbid(key, "needs a lab, and a study has none");
      }
    }
    return root.optional(
        "study",
        value -> new StudyReader(Values.mapping(value, EXAMPLE), sources, problems).computation());
  }

  @Override
  public int integer(String key, int min, int max, int fallback) {
    return setting(key, value -> Values.integer(value, min, max)).orElse(fallback);
  }

  @Override
  public <E extends Enum<E>> E choice(String key, E fallback) {
    return setting(key, value -> Values.constant(value, "value", fallback.getDeclaringClass()))
        .orElse(fallback);
  }

  @Override
  public Ratio ratio(String key, Ratio fallback) {
    return setting(key, Units::ratio).orElse(fallback);
  }

  @Override
  public Rate rate(String key, Rate fallback) {
    return setting(key, value -> Units.rate(value, new Rate(0))).orElse(fallback);
  }

  @Override
  public Duration time(String key, Duration fallback) {
    return setting(key, Units::time).orElse(fallback);
  }

  @Override
  public Optional<Path> file(String key) {
    return setting(key, sources::file);
  }

  @Override
  public double number(String key, double min, double max, double fallback) {
    return setting(key, value -> Units.number(value, min, max)).orElse(fallback);
  }

  @Override
  public List<Double> column(String key, String column) {
    return setting(key, value -> CountColumn.read(sources.file(value), column, problems))
        .orElse(List.of());
  }

  @Override
  public void require(boolean condition, String key, String cause) {
    if (!condition) {
      problems.add(
          requireNonNullElse(mapping.get(key), mapping).position(), quote(key) + " " + cause);
    }
  }

  @Override
  public <T> List<T> table(String key, List<String> columns, Function<Row, T> reader) {
    return setting(key, value -> StudyTable.read(sources.file(value), columns, reader, problems))
        .orElse(List.of());
  }

  @Override
  public void requireOfPlan(Predicate<Plan> condition, String key, String cause) {
    check(
        plan -> {
          if (!condition.test(plan)) {
            throw requireNonNullElse(mapping.get(key), mapping).invalid(quote(key) + " " + cause);
          }
        });
  }

  @Override
  public void check(Consumer<Plan> check) {
    checks = checks.andThen(check);
  }

  private Computation computation() {
    Value name = mapping.get("name");
    if (name == null) {
      throw mapping.invalid("a study needs a 'name', as in " + EXAMPLE);
    }
    List<String> names = Studies.ALL.stream().map(Study::name).toList();
    Study study = Studies.ALL.get(names.indexOf(Values.choice(name, "study", names)));
    Computation computation = new Computation(study, study.configure(this), checks);
    mapping.members().values().stream()
        .map(Value.Member::key)
        .filter(key -> !known.contains(key.text()))
        .forEach(
            key ->
                problems.add(
                    key.position(),
                    "unknown key "
                        + quote(key.text())
                        + " in the study "
                        + study.name()
                        + Suggestions.hint(key.text(), known)));
    return computation;
  }

  private <T> Optional<T> setting(String key, Function<Value, T> reader) {
    known.add(key);
    return Optional.ofNullable(mapping.get(key))
        .map(value -> problems.attempt(() -> Fields.readNaming(key, value, reader)));
  }
}
