package io.haulbed.orchestrator.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What {@code ci/bench} runs. Arguments name the groups to run; none means all. */
public final class Benchmarks {
  private Benchmarks() {}

  public static void main(String[] arguments) throws IOException {
    Path scratch = Path.of(System.getProperty("scratch"));
    Scoreboard board = new Scoreboard();
    Map<String, Group> groups = new LinkedHashMap<>();
    groups.put("lab", new LabBenchmark(scratch, board)::run);
    groups.put("mininet", new MininetBenchmark(scratch, board)::run);
    groups.put("load", new LoadBenchmark(scratch, board)::run);
    groups.put("size", new SizeBenchmark(scratch, board)::run);
    groups.put("campaign", new CampaignBenchmark(scratch, board)::run);
    groups.put("controller", new ControllerBenchmark(scratch, board)::run);
    groups.put("hybrid", new HybridBenchmark(scratch, board)::run);
    groups.put("shell", new ShellBenchmark(scratch, board)::run);
    groups.put("radio", new RadioBenchmark(scratch, board)::run);
    groups.put("sodalite", new SodaliteBenchmark(scratch, board)::run);
    groups.put("sessions", new SodaliteBenchmark(scratch, board)::fullTables);
    groups.put("false-alarms", new SodaliteBenchmark(scratch, board)::falseAlarms);
    groups.put("xhaul", new XhaulBenchmark(scratch, board)::run);
    groups.put("softmow", new SoftmowBenchmark(scratch, board)::run);
    groups.put("kills", new KillsBenchmark(scratch, board)::run);
    groups.put("soak", new SoakBenchmark(scratch, board)::run);
    groups.put("container", new ContainerBenchmark(scratch, board)::run);
    for (String name : arguments.length == 0 ? List.copyOf(groups.keySet()) : List.of(arguments)) {
      requireNonNull(groups.get(name), "the groups are " + groups.keySet()).run();
    }
    System.exit(board.allMet() ? 0 : 1);
  }

  private interface Group {
    void run() throws IOException;
  }
}
