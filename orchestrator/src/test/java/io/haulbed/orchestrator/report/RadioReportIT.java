package io.haulbed.orchestrator.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.results.Json;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

/** Radio links, telemetry and decisions in the report. */
class RadioReportIT extends InBrowser {
  private static final String OCCUPANCY = "Channel occupancy";
  private static final String CPU = "CPU load that each node reported";

  @Test
  void radiosThatReadTheSameShareALine() throws IOException {
    open();
    assertThat(words(OCCUPANCY))
        .contains("channel 36", "s9 ch 48")
        .filteredOn(text -> text.matches("channel .*|.* ch .*"))
        .hasSize(6);
    assertThat(words(OCCUPANCY + ", the controller's average")).contains("channel 48");
    pick(OCCUPANCY, "s7");
    assertThat(words(OCCUPANCY)).contains("s7 ch 36", "s7 ch 48").doesNotContain("channel 36");
  }

  @Test
  void theBusyNodeAndAShortDetourAreAmongTheLines() throws IOException {
    open();
    assertThat(words("Link throughput")).contains("s8→s9 ch 36", "s8→s9 ch 48");
    assertThat(words(CPU)).contains("s9", "Share of one core (%)");
    pick(CPU, "s9");
    assertThat(words(CPU)).contains("s9", "controller's average").doesNotContain("s2");
  }

  @Test
  void everyDecisionHasItsReasonAndOnlyReroutesAreMarked() throws IOException {
    open();
    assertThat(browser.texts("td"))
        .contains(
            "icmp from h1 to h3 takes s1 → s2: it is shortest",
            "oven takes 30% of channel 48 near s9",
            "s9: a task takes 90% of a core",
            "No move: no way",
            "decision (load)",
            "bulk moves from s8 → s9 (ch 36) to s8 → s9 (ch 48): 36 is busy",
            "oven stops",
            "s3: channel 48",
            "s3: channels 36, 48",
            "car: sets off at 100 m/s to (500 m, 50 m)",
            "s3--car-ch36")
        .doesNotContain("impair (move)");
    assertThat(words(OCCUPANCY))
        .contains("reroute", "movement entries")
        .noneMatch(text -> text.contains("decision") || text.contains("impair"));
  }

  @Test
  void linksAreDownWhileOutOfRangeOrWithARadioOff() throws IOException {
    open();
    assertThat(down("range")).contains("s3--car-ch36").doesNotContain("s2--car-ch36");
    browser.slideTo(16_000);
    assertThat(down("radio")).containsExactly("s2--s3-ch48", "s3--s4-ch48");
    browser.slideTo(22_000);
    assertThat(down("radio")).isEmpty();
    assertThat(down("range")).doesNotContain("s3--car-ch36");
    assertThat(browser.texts("[data-caption='s2--car-ch36']")).containsExactly("36: 27Mbit");
    assertThat(browser.texts("[data-caption='s3--car-ch36']")).containsExactly("36: 27Mbit");
    assertThat(browser.texts(".marks text")).contains("moved");
    browser.slideTo(26_000);
    assertThat(down("range")).contains("s2--car-ch36");
  }

  @Test
  void seriesWithoutRadiosOrTelemetryGetNoSuchCharts() throws IOException {
    SyntheticCampaign.write(folder, 1, List.of());
    Path file = folder.resolve("runs/0001/series.json");
    ObjectNode series = (ObjectNode) Json.MAPPER.readTree(file.toFile());
    Files.writeString(file, Json.compact(series.remove(List.of("radios", "telemetry"))));
    browser.openReport(folder);
    assertThat(browser.count(".problem")).isZero();
    assertThat(browser.texts(".over-time b"))
        .contains("Load on the machine that ran the lab")
        .noneMatch(title -> title.startsWith(OCCUPANCY) || title.equals(CPU));
  }

  private void open() throws IOException {
    SyntheticMesh.write(folder);
    browser.openReport(folder);
  }

  private static List<String> words(String title) {
    return browser.texts(browser.figure(title), "text");
  }

  private static void pick(String title, String choice) {
    WebElement figure = browser.figure(title);
    List<String> before = words(title);
    browser.choose(
        figure.findElement(By.tagName("select")), browser.texts(figure, "option").indexOf(choice));
    Browser.until(() -> !words(title).equals(before));
  }

  /** A link's tooltip starts with its name. */
  private static List<String> down(String cause) {
    return browser.texts("[data-broken=" + cause + "] title").stream()
        .map(title -> title.substring(0, title.indexOf(' ')))
        .toList();
  }
}
