package io.haulbed.orchestrator.convert;

import io.haulbed.orchestrator.convert.mininet.MininetImport;
import io.haulbed.orchestrator.convert.mininet.MnOptions;
import io.haulbed.orchestrator.convert.script.MininetScript;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.ScenarioSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What the tests of conversions share. */
public final class Conversions {
  private Conversions() {}

  public static Conversion mn(String topo, String link, String... custom) {
    return MininetImport.convert(
        new MnOptions(
            topo.isEmpty() ? null : topo,
            List.of(custom),
            link,
            false,
            "10.0.0.0/8",
            "default",
            "proc",
            List.of(),
            List.of(),
            List.of()),
        "mn");
  }

  public static Plan plan(Path folder, String scenario) {
    return Planner.plan(ScenarioSource.of(write(folder, ".yaml", scenario)).scenario(List.of()));
  }

  public static Conversion export(Path folder, String scenario) {
    ScenarioSource source = ScenarioSource.of(write(folder, ".yaml", scenario));
    return MininetScript.of(source.experiment(false, List.of()));
  }

  /** Each link as {@code h1:0 s1:1}. */
  public static List<String> cables(Plan plan) {
    return plan.links().stream()
        .map(l -> l.a().node() + ":" + l.a().port() + " " + l.b().node() + ":" + l.b().port())
        .toList();
  }

  /** Each node as {@code h1 10.0.0.1/8} or {@code s1 1}. */
  public static List<String> nodes(Plan plan) {
    return Stream.concat(
            plan.hosts().stream().map(h -> h.name() + " " + h.ip() + "/" + h.prefixLength()),
            plan.switches().stream().map(s -> s.name() + " " + s.datapathId()))
        .toList();
  }

  public static Path write(Path folder, String suffix, String text) {
    try {
      return Files.writeString(Files.createTempFile(folder, "file", suffix), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
