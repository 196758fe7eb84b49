package io.haulbed.orchestrator.study;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.reader.Trial;
import io.haulbed.orchestrator.results.Figure;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TunnelEntriesStudyTest {
  /**
   * In a triangle with three edge nodes, each node is on four primary paths, with an entry onward
   * and one back for each, and is the backup of two more.
   */
  @Test
  void aTriangleHasTheEntriesWorkedOutByHand(@TempDir Path folder) {
    Trial trial =
        new Scenarios(folder)
            .experiment("topology: {ring: 3}\nstudy: {name: tunnel-entries}", false)
            .variants()
            .get(0)
            .trial(1);
    assertThat(Maps.transformValues(trial.study().figures(trial.plan()), Figure::value))
        .isEqualTo(
            Map.of(
                "entries",
                10.0,
                "entries-mean",
                10.0,
                "entries-unprotected",
                4.0,
                "entries-bound",
                6.0,
                "recovered",
                1.0));
  }
}
