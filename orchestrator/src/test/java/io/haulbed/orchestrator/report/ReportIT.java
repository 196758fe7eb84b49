package io.haulbed.orchestrator.report;

import static io.haulbed.orchestrator.report.Fixtures.HOSTILE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.Plot;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.By;
import org.openqa.selenium.WebElement;

/** The report in headless Chromium. */
class ReportIT extends InBrowser {
  private static final String CURVES = "Throughput against control loss";
  private static final String FIRST_CURVE = "path[stroke='#0072b2'][fill='none'][stroke-width='2']";
  private static final String SECOND_LINE = "path[stroke='#e69f00'][stroke-width='1.6']";

  @Test
  void theSliderShowsBreaksStoppedNodesAndPaths() throws IOException {
    open(1, List.of());
    assertThat(browser.count("[data-broken], [data-stopped]")).isZero();
    assertThat(browser.count("[data-flow=bulk] > g")).isEqualTo(4);

    browser.slideTo(SyntheticRun.RESTORE_MS - 1);
    assertThat(browser.count("[data-link='s1--s2'][data-broken=carrier]")).isOne();
    assertThat(browser.count("[data-flow=bulk] > g")).isEqualTo(6);
    assertThat(browser.texts(".route")).contains("h1 → s1 → s4 → s5 → s2 → s3 → h3");

    browser.slideTo(SyntheticRun.STOP_MS);
    assertThat(browser.count("[data-broken]")).isOne();
    assertThat(browser.count("[data-link='s7--s8'][data-broken=silent]")).isOne();
    assertThat(browser.count("[data-node=s9][data-stopped]")).isOne();
  }

  @Test
  void playRunsToTheEnd() throws IOException {
    open(1, List.of());
    browser.slideTo(SyntheticRun.LENGTH_MS - 500);
    browser.find(".player button").click();
    Browser.until(() -> browser.texts(".player output").contains("30.000 s"));
    assertThat(browser.texts(".player button")).containsExactly("Play");
  }

  @Test
  void unknownEntriesAreShownAndTraceStepsAreFolded() throws IOException {
    open(1, List.of());
    assertThat(browser.texts("td"))
        .contains("s3: mode distributed")
        .doesNotContain("impair (trace)");
    assertThat(browser.texts("summary")).contains(SyntheticRun.TRACE_STEPS + " trace entries");
    assertThat(browser.texts(browser.figure("Throughput"), "text"))
        .contains("Time (s)", "Throughput (Mbit/s)", "break", "mode", "trace entries")
        .doesNotContain("impair");
    browser.slideTo(10_000);
    assertThat(browser.texts(".marks text")).contains("distributed");
  }

  @Test
  void whatWasNotMeasuredIsAGap() throws IOException {
    open(1, List.of());
    String line = outline(browser.figure("Round trip"), SECOND_LINE);
    assertThat(line.chars().filter(command -> command == 'M')).hasSize(2);
    assertThat(browser.texts(".run > .scrolls tbody tr:nth-child(2) td").get(4)).isEqualTo("–");
  }

  @Test
  void aLinkCanBePickedForItsOwnChart() throws IOException {
    open(1, List.of());
    WebElement figure = browser.figure("Link drops");
    assertThat(browser.texts(figure, "text")).contains("s1→s2 lost", "Drops (frames/s)");
    int place = browser.texts(figure, "option").indexOf("s8--s9");
    browser.choose(figure.findElement(By.tagName("select")), place);
    Browser.until(() -> browser.texts(figure, "text").contains("s9→s8 queue full"));
    assertThat(browser.texts(figure, "text")).doesNotContain("s1→s2 lost");
  }

  @Test
  void amountsAreOrderedAndSpacedByTheirValues() throws IOException {
    SyntheticCampaign.write(folder, 60, SyntheticCampaign.PLOTS);
    Map<String, String> rates =
        Map.of(
            "0%", "100Mbit", "5%", "300Mbit", "10%", "500Mbit", "20%", "1Gbit", "25%", "1.1Gbit");
    for (Map.Entry<String, String> rate : rates.entrySet()) {
      Fixtures.replace(folder, Json.compact(rate.getKey()), Json.compact(rate.getValue()));
    }
    browser.openReport(folder);

    assertThat(browser.texts(browser.figure("Spread of throughput"), "text"))
        .containsSubsequence("100Mbit", "300Mbit", "500Mbit", "1Gbit", "1.1Gbit");
    assertThat(browser.texts(browser.figure(CURVES), "text")).contains("control-loss (Mbit/s)");
    double[] x =
        Stream.of(outline(browser.figure(CURVES), FIRST_CURVE).substring(1).split("L"))
            .mapToDouble(point -> Double.parseDouble(point.substring(0, point.indexOf(' '))))
            .toArray();
    assertThat(x).hasSize(5).isSorted();
    assertThat((x[3] - x[2]) / (x[4] - x[3])).isCloseTo(5, within(0.1));
  }

  @Test
  void aCampaignGetsPlotsWithoutDeclaringAny() throws IOException {
    open(60, List.of());
    assertThat(browser.texts(".explorer figcaption b"))
        .contains("Throughput: mean", "Throughput: spread", "Round trip: mean");
    // Runs 23 and 46 are the untrusted ones, and both have the longer delay.
    assertThat(browser.texts(".explorer text")).contains("hybrid").doesNotContain("untrusted run");
    browser.choose(browser.find("select[aria-label='" + SyntheticCampaign.DELAY + "']"), 1);
    assertThat(browser.texts(".explorer text")).contains("untrusted run");
    assertThat(browser.count(".variants tbody tr")).isEqualTo(SyntheticCampaign.VARIANTS);
  }

  @Test
  void aPlotNeverPoolsVariantsAndSaysWhenItIsEmpty() throws IOException {
    List<String> figures = List.of("throughput");
    open(
        30,
        List.of(
            new Plot("Split", Plot.Kind.LINE, SyntheticCampaign.LOSS, figures, List.of(), Map.of()),
            new Plot("Variants", Plot.Kind.BAR, null, figures, List.of(), Map.of()),
            new Plot("Empty", Plot.Kind.BOX, null, List.of("jitter"), List.of(), Map.of())));
    assertThat(browser.texts(browser.figure("Split"), "text"))
        .contains("sdn, delay 1ms", "hybrid, delay 5ms");
    assertThat(browser.texts(browser.figure("Variants"), "text")).contains("ospf, 25%, 5ms");
    assertThat(browser.figure("Empty").getText()).contains("has measured jitter");
  }

  @Test
  void thePickerShowsUntrustedAndFailedRuns() throws IOException {
    open(100, SyntheticCampaign.PLOTS);
    browser.choose(browser.find(".picker select"), 22);
    assertThat(browser.texts(".run .warning"))
        .containsExactly("Not trusted: the CPU was saturated for 4 s.");
    assertThat(browser.texts(".run dd")).contains(Long.toString(Long.MAX_VALUE - 23));

    browser.find(".runs .bad").click();
    browser.settle();
    assertThat(browser.texts(".run .problem")).containsExactly("The run failed: a synthetic fault");
    assertThat(browser.count(".run figure")).isZero();
  }

  @Test
  void figuresSaveAsSvgFiles() throws IOException {
    open(60, SyntheticCampaign.PLOTS);
    Path curves = browser.saveSvg(browser.figure(CURVES));
    assertThat(curves).hasFileName("synthetic-throughput-against-control-loss.svg");
    assertThat(Fixtures.texts(Files.readString(curves)))
        .contains("Throughput (Mbit/s)", "control-loss (%)", "sdn", "ospf", "hybrid");

    browser.slideTo(SyntheticRun.SILENT_BREAK_MS);
    assertThat(savedTexts("Topology")).contains("s1", "h9", "bulk", "broken silently");
  }

  @Test
  void hostileNamesStayText() throws IOException {
    SyntheticCampaign.write(folder, 60, SyntheticCampaign.PLOTS);
    for (String name : List.of("synthetic", "bulk", "sdn", "s1", "distributed", "Spread of")) {
      Fixtures.rename(folder, name, HOSTILE);
    }
    Fixtures.rename(folder, "restore", "<img src=x>{c}");
    Fixtures.rename(folder, "probe", "constructor");
    browser.openReport(folder);

    assertThat(browser.texts("h1")).containsExactly(HOSTILE);
    WebElement overTime = browser.figure("Throughput");
    assertThat(browser.texts(overTime, "text")).contains(HOSTILE, "<img src=x>{c}");
    assertThat(browser.tooltip(overTime, overTime.findElement(By.className("canvas"))))
        .contains(HOSTILE);
    WebElement bars = browser.figure("Round trip against control loss");
    assertThat(browser.tooltip(bars, bars.findElement(By.cssSelector("path[fill='#0072b2']"))))
        .contains(HOSTILE);
    for (String title : List.of("Throughput", CURVES, "Topology")) {
      assertThat(savedTexts(title)).as(title).contains(HOSTILE);
    }
    assertThat(browser.texts(browser.figure("Round trip"), "text")).contains("constructor ");
    assertThat(browser.count("img")).isZero();
  }

  @Test
  void damagedAndMissingFilesOfARunAreNamed() throws IOException {
    SyntheticCampaign.write(folder, 4, List.of());
    Files.writeString(folder.resolve("runs/0001/series.json"), "{\"flows\": {");
    Files.writeString(folder.resolve("runs/0002/series.json"), "{\"links\": {\"a\": 7}}");
    Files.writeString(folder.resolve("runs/0003/plan.json"), "{\"nodes\": [");
    Files.delete(folder.resolve("runs/0004/series.json"));
    browser.openReport(folder);
    List<String> notes =
        List.of(
            "runs/0001/series.json is damaged",
            "runs/0002/series.json is damaged",
            "runs/0003/plan.json is damaged",
            "runs/0004/series.json is missing");
    for (int run = 0; run < notes.size(); run++) {
      browser.choose(browser.find(".picker select"), run);
      assertThat(browser.texts(".run .problem"))
          .singleElement()
          .asString()
          .startsWith(notes.get(run));
      assertThat(browser.texts(".run td")).contains("bulk");
    }
  }

  @Test
  void aStudyWithNoLabSitsBesideAScenarioWithOne() throws IOException {
    SyntheticCampaign.write(folder.resolve("lab"), 1, List.of());
    SyntheticCampaign.write(folder.resolve("study"), 30, SyntheticCampaign.PLOTS);
    Fixtures.editResults(
        folder.resolve("study"),
        results -> {
          for (JsonNode each : results.path("runs")) {
            ObjectNode run = ((ObjectNode) each).putNull("played_ms");
            run.putObject("flows");
            run.putArray("timeline");
          }
        });
    Files.move(folder.resolve("study/runs"), folder.resolve("unused"));
    browser.openReport(folder);
    assertThat(browser.count("#scenario-1 .topology")).isOne();
    assertThat(browser.count("#scenario-2 .chart")).isEqualTo(SyntheticCampaign.PLOTS.size());
    assertThat(browser.texts("#scenario-2 h3")).contains("Figures").doesNotContain("Timeline");
    assertThat(browser.count(".problem, #scenario-2 .topology")).isZero();
  }

  private void open(int runs, List<Plot> plots) throws IOException {
    SyntheticCampaign.write(folder, runs, plots);
    browser.openReport(folder);
  }

  private static String outline(WebElement figure, String selector) {
    return figure.findElement(By.cssSelector(selector)).getDomAttribute("d");
  }

  private static List<String> savedTexts(String title) throws IOException {
    return Fixtures.texts(Files.readString(browser.saveSvg(browser.figure(title))));
  }
}
