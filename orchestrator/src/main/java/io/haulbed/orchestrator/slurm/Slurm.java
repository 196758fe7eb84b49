package io.haulbed.orchestrator.slurm;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.scenario.InvalidInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Slurm's own commands, for the jobs of one name. */
public final class Slurm {
  private static final List<String> TOOLS = List.of("sbatch", "squeue", "scancel");

  /** With any of these, the jobs could not be found or followed. */
  private static final Pattern RESERVED =
      Pattern.compile(
          "--(array|job-name|output|error|wrap|wait|test-only|clusters?|oversubscribe)(=.*)?"
              + "|-[aJoeWMs].*",
          Pattern.DOTALL);

  private static final Set<String> ENDED =
      Set.of(
          "BOOT_FAIL",
          "CANCELLED",
          "COMPLETED",
          "DEADLINE",
          "FAILED",
          "NODE_FAIL",
          "OUT_OF_MEMORY",
          "PREEMPTED",
          "REVOKED",
          "TIMEOUT");

  private static final Pattern TASK = Pattern.compile("(\\d{1,9})\\|(\\w+)\\|(.*)");

  private final List<String> extra;

  /** Takes the user's further arguments for sbatch. */
  public Slurm(List<String> extra) {
    for (String argument : extra) {
      if (!argument.matches("(?s)--?\\w.*")) {
        throw new InvalidInputException(
            "--sbatch takes one option with its value, such as --sbatch=--time=2:00:00, not '"
                + argument
                + "'");
      }
      if (RESERVED.matcher(argument).matches()) {
        throw new InvalidInputException(
            "--sbatch cannot take " + argument + ": --slurm decides that itself");
      }
    }
    this.extra = extra;
  }

  public static void requireTools() {
    for (String tool : TOOLS) {
      if (!Commands.attempt(List.of("sh", "-c", "command -v \"$0\"", tool), "").succeeded()) {
        throw new LabException(
            "--slurm needs "
                + tool
                + ", which is not on the PATH\nRun this on the cluster's login node, or add --host"
                + " with its name. Debian's package is slurm-client.");
      }
    }
  }

  /** Asks whether such jobs would be accepted, and submits none. */
  public void check() {
    run(sbatch(List.of("--test-only")), "#!/bin/sh\n");
  }

  /** Submits a job array with one task for each shard, and returns its ID. */
  String submit(String name, Collection<Integer> shards, Path logs, String script) {
    String answer =
        run(
            sbatch(
                List.of(
                    "--parsable",
                    "--job-name=" + name,
                    "--array="
                        + shards.stream().map(String::valueOf).collect(Collectors.joining(",")),
                    "--open-mode=append",
                    "--output=" + logs.toString().replace("%", "%%") + "/%a.log")),
            script);
    return answer.lines().filter(line -> line.matches("\\d+(;.*)?")).findFirst().orElse(answer);
  }

  /** The shards that wait or run, each with its state in words. */
  Map<Integer, String> queued(String name) {
    return parseQueue(
        run(
            List.of(
                "squeue",
                "--noheader",
                "--all",
                "--array",
                "--states=all",
                "--name=" + name,
                "--format=%K|%T|%r"),
            ""));
  }

  void cancel(String name) {
    run(List.of("scancel", "--name=" + name), "");
  }

  /** A state that is not known to be an end counts as alive, lest a shard run twice. */
  static Map<Integer, String> parseQueue(String listing) {
    Map<Integer, String> shards = new TreeMap<>();
    for (String line : listing.lines().toList()) {
      Matcher task = TASK.matcher(line.strip());
      if (task.matches() && !ENDED.contains(task.group(2))) {
        boolean hasReason = task.group(2).equals("PENDING") && !task.group(3).equals("None");
        shards.put(
            Integer.valueOf(task.group(1)),
            task.group(2).toLowerCase(Locale.ROOT) + (hasReason ? " (" + task.group(3) + ")" : ""));
      }
    }
    return shards;
  }

  private List<String> sbatch(List<String> own) {
    return Stream.of(List.of("sbatch"), extra, List.of("--nodes=1", "--exclusive"), own)
        .flatMap(List::stream)
        .toList();
  }

  private static String run(List<String> command, String input) {
    List<String> words = new ArrayList<>(List.of("env", "--unset=" + Outside.TERMINAL));
    // A user's defaults for these would hide jobs, or ask questions.
    System.getenv().keySet().stream()
        .filter(name -> name.matches("(SQUEUE|SCANCEL)_.*|SBATCH_WAIT"))
        .forEach(name -> words.add("--unset=" + name));
    Commands.Outcome outcome = Commands.attempt(Commands.join(words, command), input);
    if (!outcome.succeeded()) {
      throw new LabException(command.get(0) + " failed: " + outcome.output());
    }
    return outcome.output();
  }
}
