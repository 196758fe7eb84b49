package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;

/** The keys beside a study's name. A bad value is reported to the user with its file and line. */
public interface StudySettings {
  int integer(String key, int min, int max, int fallback);

  double number(String key, double min, double max, double fallback);

  /** One of an enum's constants, which the file spells in lower case. */
  <E extends Enum<E>> E choice(String key, E fallback);

  Ratio ratio(String key, Ratio fallback);

  Rate rate(String key, Rate fallback);

  Duration time(String key, Duration fallback);

  /** A file, named relative to the scenario. The results keep a copy. */
  Optional<Path> file(String key);

  /** The counts in one column of such a file, which is CSV. Empty if no file is named. */
  List<Double> column(String key, String column);

  /** What a reader makes of each row of such a file, which must have these columns. */
  <T> List<T> table(String key, List<String> columns, Function<Row, T> reader);

  /** Reports a setting that does not fit the others. */
  void require(boolean condition, String key, String cause);

  /** Reports a setting that does not fit the network. */
  void requireOfPlan(Predicate<Plan> condition, String key, String cause);

  /** Runs a check once the plan is known. It throws {@link InvalidInputException}. */
  void check(Consumer<Plan> check);

  /** A row of a table. Its errors name the file and the line. */
  interface Row {
    /** Empty if the row or the table lacks it. */
    String cell(String column);

    double number(String column, double max, boolean whole);

    InvalidInputException invalid(String cause);
  }
}
