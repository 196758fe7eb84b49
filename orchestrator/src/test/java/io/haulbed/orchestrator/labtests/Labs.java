package io.haulbed.orchestrator.labtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Haulbed;
import io.haulbed.orchestrator.api.LiveLab;
import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.results.FlowSample;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.results.ResultsFolder;
import io.haulbed.orchestrator.results.RunResult;
import io.haulbed.orchestrator.results.Series;
import io.haulbed.orchestrator.results.TimelineEntry;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the tests on real labs share. */
final class Labs {
  static final Haulbed HAULBED = Haulbed.installed();
  static final String PAIR = "src/test/resources/labs/pair.yaml";
  static final String TRIANGLE = "src/test/resources/labs/triangle.yaml";

  private Labs() {}

  static Path write(Path folder, String yaml) {
    try {
      return Files.writeString(Files.createTempFile(folder, "scenario", ".yaml"), yaml);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Plays a scenario into {@code folder/out}, and returns its one run. */
  static RunResult run(Path folder, String yaml) {
    return HAULBED.run(write(folder, yaml), folder.resolve("out")).runs().get(0);
  }

  static Output tryRun(Path folder, String yaml) {
    return HAULBED.command(
        "run", write(folder, yaml).toString(), "--out", folder.resolve("out").toString());
  }

  /**
   * Starts a run in a process group of its own, with its progress going to {@code progress.txt}.
   */
  static Process startRun(Path folder, String yaml) throws IOException {
    ProcessBuilder builder =
        HAULBED.process(
            "run", write(folder, yaml).toString(), "--out", folder.resolve("out").toString());
    builder.command().add(0, "setsid");
    return builder.redirectError(folder.resolve("progress.txt").toFile()).start();
  }

  static void awaitProgress(Path folder, String text) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(60))
        .until(() -> Files.readString(folder.resolve("progress.txt")).contains(text));
  }

  /** The name of the lab that a run is playing in. */
  static String labOf(Process run) {
    return RunningLab.all().stream()
        .map(RunningLab::name)
        .filter(name -> name.endsWith("-" + run.pid()))
        .findFirst()
        .orElseThrow();
  }

  static RunResult stored(Path folder) {
    return ResultsFolder.read(folder.resolve("out")).runs().get(0);
  }

  static Series series(Path folder) throws IOException {
    return Json.MAPPER.readValue(
        folder.resolve("out/runs/0001/series.json").toFile(), Series.class);
  }

  static List<FlowSample> samples(Path folder, String flow) throws IOException {
    return series(folder).flows().get(flow);
  }

  static List<TimelineEntry> entries(RunResult run, String type) {
    return run.timeline().stream().filter(entry -> entry.type().equals(type)).toList();
  }

  static boolean pings(LiveLab lab, String from, String to, String... options) {
    return lab.exec(
                from,
                Stream.concat(
                        Stream.of("ping", "-c", "1", "-i", "0.2", "-w", "2", to),
                        Stream.of(options))
                    .toArray(String[]::new))
            .status()
        == 0;
  }

  static void awaitPing(LiveLab lab, String from, String to) {
    await().atMost(Duration.ofSeconds(30)).until(() -> pings(lab, from, to));
  }

  /** The shortest of some round trips, which a busy machine disturbs least. */
  static double roundTripMs(LiveLab lab, String from, String to) {
    Matcher summary =
        Pattern.compile("= ([\\d.]+)/")
            .matcher(lab.exec(from, "ping", "-c", "10", "-i", "0.05", to).orThrow());
    assertThat(summary.find()).isTrue();
    return Double.parseDouble(summary.group(1));
  }

  static Output shell(String script, String... arguments) throws IOException {
    return Output.of(
        new ProcessBuilder(Commands.join(List.of("bash", "-c", script, "bash"), List.of(arguments)))
            .start());
  }

  /** Gives a process all its input, and waits for it. */
  static Output feed(Process process, String input) throws IOException {
    try (OutputStream stream = process.getOutputStream()) {
      stream.write(input.getBytes(UTF_8));
    }
    return Output.of(process);
  }

  /** How many packets of a capture match a filter. */
  static long count(Path pcap, String filter) throws IOException {
    return shell("tcpdump -Z root -nqr - \"$2\" <\"$1\"", pcap.toString(), filter)
        .orThrow()
        .lines()
        .count();
  }

  /** Matches a count of chance events within five standard deviations. */
  static void assertBinomial(double observedShare, long trials, double chance) {
    assertThat(observedShare)
        .isCloseTo(chance, within(5 * Math.sqrt(chance * (1 - chance) / trials)));
  }
}
