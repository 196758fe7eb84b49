package io.haulbed.orchestrator.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.container.ContainerLab;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.namespace.RunningLab;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(name = "list", description = "Lists your running labs.")
final class ListCommand implements Runnable {
  @Option(names = "--json", description = "Prints a JSON array.")
  boolean json;

  @Override
  public void run() {
    List<ObjectNode> labs =
        Stream.concat(
                RunningLab.all().stream().map(ListCommand::summary),
                ContainerLab.all().parallelStream().map(ListCommand::summary).toList().stream())
            .toList();
    if (json) {
      System.out.println(Json.pretty(labs));
      return;
    }
    List<String> columns =
        List.of("name", "status", "command", "scenario", "mode", "nodes", "links", "container");
    Table table = new Table(columns.toArray(String[]::new));
    labs.forEach(
        lab ->
            table.add(
                columns.stream()
                    .map(column -> lab.path(column).asText("-"))
                    .toArray(String[]::new)));
    table.print();
    if (labs.isEmpty()) {
      System.err.println("you have no running lab");
    }
  }

  private static ObjectNode summary(ContainerLab lab) {
    ObjectNode summary =
        Json.MAPPER
            .createObjectNode()
            .put("name", lab.names().get(0))
            .put("command", lab.command())
            .put("status", "starting");
    try {
      if (Json.MAPPER.readTree(lab.output("list", "--json").orElse("")).path(0)
          instanceof ObjectNode inside) {
        summary.setAll(inside.remove(List.of("pid")));
      }
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    return summary.put("container", lab.id().substring(0, 12));
  }

  private static ObjectNode summary(RunningLab lab) {
    ObjectNode summary =
        Json.MAPPER.createObjectNode().put("name", lab.name()).put("command", lab.command());
    try {
      JsonNode details = new LabClient(lab).ask(Request.of(Request.Kind.INSPECT));
      List.of("status", "scenario", "mode", "pid")
          .forEach(key -> summary.set(key, details.path(key)));
      return summary
          .put("nodes", details.path("nodes").size())
          .put("links", details.path("links").size());
    } catch (LabException notAnswering) {
      return summary.put("status", "starting");
    }
  }
}
