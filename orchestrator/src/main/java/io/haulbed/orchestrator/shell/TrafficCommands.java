package io.haulbed.orchestrator.shell;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.reader.Suggestions;
import io.haulbed.orchestrator.results.Json;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that send traffic. */
@Command
record TrafficCommands(Context context) {
  /** Pings each argument once, all at the same time, and prints those that answer. */
  private static final String PING_EACH =
      "for to; do ping -nq -c 1 -W 2 \"$to\" >/dev/null 2>&1 && echo \"$to\" & done; wait";

  /** With more hosts, a flow for each pair would be too many processes at once for a run. */
  private static final int MAX_HOSTS_AS_FLOWS = 8;

  static ObjectNode flow(String type, String from, String to) {
    return Json.MAPPER.createObjectNode().put("type", type).put("from", from).put("to", to);
  }

  @Command(name = "pingall", description = "Pings once from each host to each other.")
  int pingAll() {
    List<String> hosts = context.nodes("host");
    Map<String, List<String>> reached = new ConcurrentHashMap<>();
    long began = System.nanoTime();
    Threads.forEach(
        hosts,
        host -> {
          ByteArrayOutputStream output = new ByteArrayOutputStream();
          context.run(context.tool(host, pings(host)), output);
          reached.put(host, output.toString(UTF_8).lines().toList());
        });
    if (context.isInterrupted()) {
      return Shell.INTERRUPTED;
    }
    List<ObjectNode> flows = new ArrayList<>();
    List<ObjectNode> events = new ArrayList<>();
    for (String host : hosts) {
      List<String> answers = requireNonNull(reached.get(host));
      context.seat.print(
          others(host).stream()
              .map(to -> answers.contains(to) ? to : "X")
              .collect(Collectors.joining(" ", host + " -> ", "")));
      if (hosts.size() <= MAX_HOSTS_AS_FLOWS) {
        others(host).forEach(to -> flows.add(flow("ping", host, to).put("interval", "100ms")));
      } else {
        events.add(
            Json.MAPPER.valueToTree(new TreeMap<>(Map.of("exec", host, "command", pings(host)))));
      }
    }
    int sent = hosts.size() * (hosts.size() - 1);
    int received = reached.values().stream().mapToInt(List::size).sum();
    long dropped = sent == 0 ? 0 : (long) Math.ceil(100.0 * (sent - received) / sent);
    context.seat.print(
        "*** Results: " + dropped + "% dropped (" + received + "/" + sent + " received)");
    context.report("pingall", began, Duration.ofMillis(100), flows, events);
    return received == sent ? 0 : Shell.FAILED;
  }

  @Command(
      name = "iperf",
      customSynopsis = "iperf [FROM TO] [--for TIME]",
      description = "Measures TCP between two hosts; by default the first and the last.")
  int iperf(
      @Option(
              names = "--for",
              paramLabel = "TIME",
              defaultValue = "5s",
              description = "Whole seconds; 5s by default.")
          String time,
      @Parameters(arity = "0..2", paramLabel = "HOST", hidden = true)
          @Nullable List<String> given) {
    List<String> ends = ends(given == null ? List.of() : given);
    Duration length = Words.time(time);
    if (length.isZero() || length.toNanosPart() != 0) {
      throw new InvalidInputException("iperf runs for whole seconds, such as --for 2s");
    }
    // Below Linux's ephemeral ports, and above those of a run's flows.
    String port = Integer.toString(ThreadLocalRandom.current().nextInt(30_000, 32_768));
    String seconds = Long.toString(length.toSeconds());
    // iperf3 waits for ever if a link breaks under it.
    List<String> iperf =
        List.of(
            "timeout",
            "--foreground",
            Long.toString(length.toSeconds() + 15),
            "iperf3",
            "-p",
            port);
    ByteArrayOutputStream said = new ByteArrayOutputStream();
    List<String> listen =
        context.tool(ends.get(1), Commands.join(iperf, List.of("-s", "-1", "--forceflush")));
    CompletableFuture<Integer> server =
        Threads.supply(
            "iperf", () -> context.programs.run(listen, InputStream.nullInputStream(), said, said));
    try {
      Waiting.until(
          Duration.ofSeconds(10),
          () -> server.isDone() || said.toString(UTF_8).contains("listening"));
      if (server.isDone() && !context.isInterrupted()) {
        throw new LabException(
            "iperf3 cannot listen in " + ends.get(1) + ": " + said.toString(UTF_8).strip());
      }
      ByteArrayOutputStream report = new ByteArrayOutputStream();
      List<String> send =
          List.of(
              "-c", ends.get(1), "-t", seconds, "-C", "cubic", "-J", "--connect-timeout", "3000");
      long began = System.nanoTime();
      context.run(context.tool(ends.get(0), Commands.join(iperf, send)), report);
      long tookMs = Duration.ofNanos(System.nanoTime() - began).toMillis();
      context.report(
          "iperf " + String.join(" ", ends),
          began,
          context.isInterrupted() ? Duration.ofMillis(Math.max(100, tookMs)) : length,
          List.of(flow("tcp", ends.get(0), ends.get(1))),
          List.of());
      return context.isInterrupted() ? Shell.INTERRUPTED : show(ends, report.toString(UTF_8));
    } finally {
      context.programs.interrupt();
      Waiting.completes(server, Duration.ofSeconds(5));
    }
  }

  private int show(List<String> ends, String output) {
    JsonNode report;
    try {
      report = Json.MAPPER.readTree(output.substring(Math.max(0, output.indexOf('{'))));
    } catch (JsonProcessingException e) {
      throw new LabException("cannot read iperf3's report: " + e.getOriginalMessage(), e);
    }
    JsonNode rate = report.at("/end/sum_received/bits_per_second");
    if (report.has("error") || !rate.isNumber()) {
      context.seat.say("iperf3: " + report.path("error").asText("no result"));
      return Shell.FAILED;
    }
    context.seat.print(
        String.format(
            Locale.ROOT,
            "%s -> %s: %.2f Mbit/s received, %d retransmissions",
            ends.get(0),
            ends.get(1),
            rate.asDouble() / 1e6,
            report.at("/end/sum_sent/retransmits").asLong()));
    return 0;
  }

  private List<String> ends(List<String> given) {
    List<String> hosts = context.nodes("host");
    List<String> ends =
        given.isEmpty() && !hosts.isEmpty()
            ? List.of(hosts.get(0), hosts.get(hosts.size() - 1))
            : given;
    for (String end : ends) {
      if (!hosts.contains(end)) {
        throw new InvalidInputException(end + " is not a host" + Suggestions.hint(end, hosts));
      }
    }
    if (Set.copyOf(ends).size() != 2) {
      throw new InvalidInputException("iperf needs two different hosts");
    }
    return ends;
  }

  private List<String> pings(String host) {
    return Commands.join(List.of("sh", "-c", PING_EACH, "pingall"), others(host));
  }

  private List<String> others(String host) {
    return context.nodes("host").stream().filter(other -> !other.equals(host)).toList();
  }
}
