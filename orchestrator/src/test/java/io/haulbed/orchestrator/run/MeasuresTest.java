package io.haulbed.orchestrator.run;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.reader.Scenarios;
import io.haulbed.orchestrator.results.Figure;
import io.haulbed.orchestrator.results.LinkSample;
import io.haulbed.orchestrator.results.LinkSeries;
import io.haulbed.orchestrator.results.Series;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MeasuresTest {
  @Test
  void aWindowWeighsTheIntervalsThatItCutsAndOneWithNoSampleIsLeftOut(@TempDir Path folder) {
    Plan plan =
        new Scenarios(folder)
            .plan(
                """
                duration: 2s
                topology: {linear: 2}
                measure:
                  out: {throughput: [s1, s2], from: 750ms}
                  back: {throughput: [s2, s1]}
                  unreported: {cpu: s1}
                """);
    List<LinkSample> forward =
        List.of(new LinkSample(0, 1000, 100, 0, 0), new LinkSample(1000, 1000, 600, 0, 0));
    LinkSeries link =
        new LinkSeries(List.of("s1", "s2"), forward, List.of(new LinkSample(0, 2000, 7, 0, 0)));

    assertThat(
            Measures.of(
                plan,
                new Series(
                    Map.of(), Map.of("s1--s2", link), Map.of(), List.of(), List.of(), Map.of()),
                List.of()))
        .isEqualTo(
            Map.of(
                "out", new Figure(500, Figure.Unit.BITS_PER_SECOND),
                "back", new Figure(7, Figure.Unit.BITS_PER_SECOND)));
  }
}
