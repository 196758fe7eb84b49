package io.haulbed.orchestrator.study;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.orchestrator.reader.Scenarios;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SoftmowStudiesTest {
  private static final String EGRESS =
      "topology: {linear: 1}\ncontrol: {mode: softmow}\nstudy: {name: egress, routes: routes.csv, points: 1}";
  private static final String HANDOVERS =
      "study: {name: handovers, trace: cells.csv, regions: 2, group-size: 1, period: 1min, load-bounds: 60%}";

  @TempDir Path folder;

  @Test
  void aUsersRoutesReplaceTheSyntheticOnes() {
    new Scenarios(folder)
        .write(
            "routes.csv",
            "\ufeffEgress;Prefix;Hops;Latency ms\r\ns1;203.0.113.0/24;10;7,5\r\ns1;192.0.2.0/24;14;12,5\r\n");

    assertThat(StudyFigures.of(folder, EGRESS))
        .containsEntry("end-to-end-hops", 12.0)
        .containsEntry("round-trip", 20.0);
  }

  @Test
  void moreEgressPointsShortenPathsAndTheRegionsChangeNothing() {
    String yaml =
        "topology: {wan: {switches: 30, links: 45}}\ndefaults: {link: {delay: 5ms}}\ncontrol: {mode: softmow}\nstudy: {name: egress, destinations: 200}";
    double eight = StudyFigures.of(folder, yaml).get("end-to-end-hops");

    assertThat(StudyFigures.of(folder, yaml, "study.points=1").get("end-to-end-hops"))
        .isGreaterThan(eight);
    assertThat(StudyFigures.of(folder, yaml, "control.regions=1"))
        .containsEntry("end-to-end-hops", eight);
    assertThat(StudyFigures.of(folder, yaml, "control.levels=3"))
        .containsEntry("end-to-end-hops", eight);
  }

  @Test
  void aRoundIsJudgedOnTheWindowAfterIt() {
    // A line of a, b, c and d, which an even split cuts at its busiest edge.
    String window =
        "%1$d,a,b,1\n%1$d,b,c,10\n%1$d,d,c,2\n%1$d,a,,99\n%1$d,b,,90\n%1$d,c,,100\n%1$d,d,,98\n";
    new Scenarios(folder)
        .write("cells.csv", "minute,from,to,count\n" + window.formatted(0) + window.formatted(1));

    assertThat(StudyFigures.of(folder, HANDOVERS))
        .containsEntry("fixed-handovers", 10.0)
        .containsEntry("optimized-handovers", 5.5)
        .containsEntry("load-shift", 0.5);
    assertThat(StudyFigures.of(folder, HANDOVERS, "study.load-bounds=30%"))
        .containsEntry("reduction", 0.0);
  }

  @Test
  void ratesGoByTheMinutesThatATraceCovers() {
    Scenarios scenarios = new Scenarios(folder);
    scenarios.write("cells.csv", "minute,from,to,count\n0,a,b,60\n10,a,b,60\n20,a,b,60\n");

    assertThat(StudyFigures.of(folder, HANDOVERS, "study.period=20min"))
        .containsEntry("fixed-handovers", 6.0)
        .containsEntry("busiest-window", 6.0)
        .containsEntry("quietest-window", 6.0);
    assertThat(scenarios.problemsOf(() -> StudyFigures.of(folder, HANDOVERS, "study.period=3h")))
        .singleElement()
        .asString()
        .contains("the trace lies within one period");
  }

  @Test
  void withNoHandoverBetweenRegionsNothingIsSaved() {
    new Scenarios(folder).write("cells.csv", "minute,from,to,count\n0,a,,5\n0,b,,5\n1,a,,5\n");

    assertThat(StudyFigures.of(folder, HANDOVERS)).containsEntry("reduction", 0.0);
  }

  @Test
  void groupsAreWhatIsLeftWhenTheLightestEdgesGo() {
    List<CellTrace.Count> trace =
        Stream.of("a b 9", "b c 8", "c d 1", "d e 7", "e f 2", "f g 6", "x y 1")
            .map(edge -> edge.split(" ", -1))
            .map(edge -> new CellTrace.Count(0, edge[0], edge[1], Double.parseDouble(edge[2])))
            .toList();
    Map<String, String> groups = StationGroups.infer(trace, 3);

    assertThat(
            groups.keySet().stream()
                .collect(Collectors.groupingBy(groups::get, Collectors.joining()))
                .values())
        .containsExactlyInAnyOrder("abc", "de", "fg", "xy");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      cells.csv  | 0,a,b,many               | count: expected a whole number
      cells.csv  | 0,a,b,1.000              | separator of thousands
      cells.csv  | 0,a,a,1                  | from: expected a base station
      cells.csv  | 0,a,b                    | count: expected
      cells.csv  | 0,a,b,1,000              | the row has 5 cells
      routes.csv | s1,203.0.113.0/33,1,1    | prefix: expected
      routes.csv | s9,203.0.113.0/24,1,1    | there is no switch named 's9'
      """)
  void aMalformedRowIsNamed(String file, String row, String cause) {
    boolean cells = file.equals("cells.csv");
    Scenarios scenarios = new Scenarios(folder);
    scenarios.write(
        file,
        (cells ? "minute,from,to,count\n" : "egress,prefix,hops,latency_ms\n")
            + "# a comment\n"
            + row);

    assertThat(scenarios.problemsOf(() -> StudyFigures.of(folder, cells ? HANDOVERS : EGRESS)))
        .singleElement()
        .asString()
        .startsWith(file + ":3: ")
        .contains(cause);
  }
}
