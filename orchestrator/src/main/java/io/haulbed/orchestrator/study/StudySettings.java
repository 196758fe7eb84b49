package io.haulbed.orchestrator.study;

import io.haulbed.orchestrator.scenario.Rate;
import io.haulbed.orchestrator.scenario.Ratio;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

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

  /** Reports a setting that does not fit the others. */
  void require(boolean condition, String key, String cause);
}
