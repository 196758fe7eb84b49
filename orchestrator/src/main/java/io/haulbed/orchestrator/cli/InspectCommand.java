package io.haulbed.orchestrator.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.session.Request;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "inspect",
    description = "Shows a running lab's nodes, and its links as they are now.")
final class InspectCommand implements Callable<Integer> {
  @Mixin LabArgument lab;

  @Option(names = "--json", description = "Prints JSON.")
  boolean json;

  @Override
  public Integer call() {
    Optional<ContainerLab> container = lab.container();
    if (container.isPresent()) {
      return lab.forward(container.get());
    }
    print();
    return ExitStatus.OK;
  }

  private void print() {
    JsonNode details = lab.client().ask(Request.of(Request.Kind.INSPECT));
    if (json) {
      System.out.println(Json.pretty(details));
      return;
    }
    Table facts = new Table("lab", lab.name);
    Stream.of(
            "status",
            "error",
            "scenario",
            "mode",
            "backend",
            "datapath",
            "impairment",
            "container",
            "logs")
        .filter(details::hasNonNull)
        .forEach(key -> facts.add(key, details.path(key).asText()));
    facts.print();

    Table nodes = new Table("node", "kind", "ip", "mac", "dpid");
    for (JsonNode node : details.path("nodes")) {
      nodes.add(
          Stream.of("name", "kind", "ip", "mac", "dpid")
              .map(key -> node.path(key).asText("-"))
              .toArray(String[]::new));
    }
    nodes.print();

    Table links = new Table("link", "ends", "state", "forward", "reverse");
    for (JsonNode link : details.path("links")) {
      String ends =
          IntStream.of(0, 1)
              .mapToObj(
                  end ->
                      link.path("endpoints").path(end).asText()
                          + ":eth"
                          + link.path("ports").path(end).asText())
              .collect(Collectors.joining(" "));
      boolean same = link.path("forward").equals(link.path("reverse"));
      links.add(
          link.path("name").asText(),
          ends,
          link.path("state").asText(),
          impairments(link.path("forward")),
          same ? "same" : impairments(link.path("reverse")));
    }
    links.print();
  }

  /** The values that differ from a perfect link's. */
  private static String impairments(JsonNode values) {
    Set<String> neutral = Set.of("unlimited", "0s", "0ms", "0%", "none", "auto", "1500");
    String text =
        values
            .propertyStream()
            .filter(entry -> !neutral.contains(entry.getValue().asText()))
            .map(entry -> entry.getKey() + "=" + entry.getValue().toString().replace("\"", ""))
            .collect(Collectors.joining(" "));
    return text.isEmpty() ? "-" : text;
  }
}
