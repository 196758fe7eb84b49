package io.haulbed.orchestrator.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.haulbed.orchestrator.reader.Scenarios;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SodaliteStudiesTest {
  @TempDir Path folder;

  @Test
  void oneLinkAdmitsWhatItsAirtimeAllows() {
    // Each flow takes 250 * (12,192 / 65e6 + 80e-6) = 6.7% of the channel.
    String yaml =
        "topology: {linear: 2}\ndefaults: {link: {channel: 36}}\nstudy: {name: admission, least-rate: 3Mbit, most-rate: 3Mbit}";
    assertThat(figures(yaml)).containsEntry("admitted", 13.0).containsEntry("reliability", 0.0);
    String second = yaml + "\nlinks: [{name: second, endpoints: [s1, s2], channel: 48}]";
    assertThat(figures(second)).containsEntry("admitted", 26.0).containsEntry("reliability", 1.0);
    assertThat(figures(second, "study.policy=wcett"))
        .containsOnlyKeys("admitted")
        .containsEntry("admitted", 13.0);
  }

  @Test
  void signallingFollowsEquationFive() {
    Map<String, Double> figures =
        figures(
            "study: {name: signalling, cells: 2, per-cell: 100, active: 10, bearers-per-hour: 3600}");
    assertThat(figures.get("signalling")).isCloseTo(2 * 0.9 * (620 + 150) * 8, within(1e-6));
    assertThat(figures.get("rules")).isCloseTo(120, withinPercentage(2));
  }

  @Test
  void aUsersCountsReplaceTheSyntheticOnes() {
    String yaml = "study: {name: signalling, cells: 3, trace: cells.csv}";
    new Scenarios(folder).write("cells.csv", "\ufeffcell;Active\r\na;4\r\nb;4,0\r\n");
    assertThat(figures(yaml)).containsEntry("rules-p999", 72.0).containsEntry("share-on", 0.02);

    new Scenarios(folder).write("cells.csv", "cell,active\na,4\nb,many\n");
    assertThat(new Scenarios(folder).problemsOf(() -> figures(yaml)))
        .singleElement()
        .asString()
        .startsWith("cells.csv:3: active: expected a count");

    new Scenarios(folder).write("cells.csv", "active,cell\n# a remark\n4,a\n#N/A,b\n#DIV/0!,c\n");
    assertThat(new Scenarios(folder).problemsOf(() -> figures(yaml))).hasSize(2);
  }

  private Map<String, Double> figures(String yaml, String... settings) {
    return StudyFigures.of(folder, yaml, settings);
  }
}
