package io.haulbed.orchestrator.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.scenario.InvalidInputException;
import io.haulbed.orchestrator.session.LabClient;
import io.haulbed.orchestrator.session.Request;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The commands that follow a lab over time, and keep what happened. */
@Command
final class RecordCommands {
  private static final int RECENT_LINES = 20;
  private static final Duration POLL = Duration.ofMillis(100);
  private static final String REPLACES = "Replaces the file if it exists.";

  private final Context context;

  /** When this session began, on the lab's clock. */
  private final String opened;

  RecordCommands(Context context) {
    this.context = context;
    opened = context.ask(Request.Kind.CLOCK).asText();
  }

  @Command(name = "sleep", description = "Waits, as in `sleep 2` or `sleep 500ms`.")
  int sleep(@Parameters(paramLabel = "TIME") String time) {
    return context.pause(Words.time(time)) ? 0 : Shell.INTERRUPTED;
  }

  @Command(name = "watch", description = "Shows the timeline's end, and follows it until Ctrl-C.")
  void watch(
      @Option(names = "--all", description = "Starts at the lab's start.") boolean all,
      @Option(names = "--for", paramLabel = "TIME", description = "Stops after this long.")
          @Nullable String time) {
    Duration limit = time == null ? ChronoUnit.FOREVER.getDuration() : Words.time(time);
    long began = System.nanoTime();
    int known = 0;
    do {
      List<String> lines =
          LabClient.words(
              context.ask(
                  Request.of(Request.Kind.TIMELINE, List.of(), List.of(Integer.toString(known)))));
      int skipped = known > 0 || all ? 0 : Math.max(0, lines.size() - RECENT_LINES);
      lines.stream().skip(skipped).forEach(context.seat::print);
      known += lines.size();
    } while (Duration.ofNanos(System.nanoTime() - began).compareTo(limit) < 0
        && context.pause(POLL));
  }

  @Command(name = "save", description = "Writes what was done as a scenario that `run` replays.")
  void save(
      @Option(names = "--force", description = REPLACES) boolean force,
      @Parameters(
              arity = "0..1",
              paramLabel = "FILE",
              description = "Without it, the scenario is printed.")
          @Nullable Path file)
      throws IOException {
    String scenario =
        context.ask(Request.of(Request.Kind.SAVE, List.of(), List.of(opened))).asText();
    if (file == null || file.toString().equals("-")) {
      context.seat.print(scenario.stripTrailing());
      return;
    }
    try (OutputStream stream = context.seat.create(file, force)) {
      stream.write(scenario.getBytes(UTF_8));
    }
    context.seat.say("saved; `orchestrator run " + file + "` replays it");
  }

  @Command(
      name = "capture",
      customSynopsis = "capture (A B | NAME) [OPTION]...",
      description = "Shows a link's packets, or writes them as pcap, until Ctrl-C.")
  int capture(
      @Option(
              names = {"-o", "-w", "--out"},
              paramLabel = "FILE",
              description = "Writes pcap; - is standard output.")
          @Nullable Path file,
      @Option(names = "--force", description = REPLACES) boolean force,
      @Option(
              names = {"-c", "--count"},
              paramLabel = "N",
              description = "Stops after this many packets.")
          int count,
      @Option(names = "--for", paramLabel = "TIME", description = "Stops after this long.")
          @Nullable String time,
      @Option(
              names = "--filter",
              paramLabel = "EXPRESSION",
              description = "A pcap filter, such as icmp.")
          @Nullable String filter,
      @Parameters(arity = "1..2", paramLabel = "NODE", hidden = true) String[] link)
      throws IOException {
    List<String> command =
        new ArrayList<>(LabClient.words(context.ask(Request.Kind.CAPTURE, link)));
    if (time != null) {
      String seconds = Double.toString(Math.max(1, Words.time(time).toMillis()) / 1e3);
      command.addAll(
          command.lastIndexOf("tcpdump"),
          List.of("timeout", "--foreground", "--preserve-status", seconds));
    }
    if (file == null) {
      Collections.replaceAll(command, "--packet-buffered", "-l");
      command.subList(command.lastIndexOf("-w"), command.size()).clear();
    }
    if (count > 0) {
      command.addAll(List.of("-c", Integer.toString(count)));
    }
    if (filter != null) {
      command.addAll(List.of("--", filter));
    }
    if (file != null && !file.toString().equals("-")) {
      try (OutputStream pcap = context.seat.create(file, force)) {
        return context.run(command, pcap);
      }
    }
    if (file != null && context.seat.terminal() != null) {
      throw new InvalidInputException("pcap is binary, so it cannot go to a terminal");
    }
    return context.run(command, context.seat.output());
  }
}
