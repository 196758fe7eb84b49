package io.haulbed.orchestrator.lab.namespace;

import com.fasterxml.jackson.databind.JsonNode;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.LabProcess;
import io.haulbed.orchestrator.lab.Mechanisms;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedSwitch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** An empty lab, with what a {@link Backend} needs to build in it. */
public final class BuildSite {
  /** The name of the wire's namespace. No node's name has an @. */
  public static final String WIRE = "@wire";

  private final Holder holder;
  private final Supervisor supervisor;
  private final Plan plan;
  private final Mechanisms mechanisms;
  private final Placement placement;

  BuildSite(
      Holder holder, Supervisor supervisor, Plan plan, Mechanisms mechanisms, Placement placement) {
    this.placement = placement;
    this.holder = holder;
    this.supervisor = supervisor;
    this.plan = plan;
    this.mechanisms = mechanisms;
  }

  public Plan plan() {
    return plan;
  }

  public Mechanisms mechanisms() {
    return mechanisms;
  }

  /** Where a switch's Open vSwitch daemons will keep their sockets. */
  public Path runFolder(PlannedSwitch node) {
    return SwitchDaemons.folderOf(node);
  }

  /** Writes a file that vanishes with the lab, and returns its path as the lab sees it. */
  public Path write(String name, byte[] content) {
    Path file = Holder.FOLDER.resolve(name);
    try {
      Files.write(holder.outside(file), content);
    } catch (IOException e) {
      throw new LabException("cannot write the lab's " + name + ": " + e.getMessage(), e);
    }
    return file;
  }

  /** Starts a program in the lab's own namespaces. The lab fails if it exits. */
  public Builder start(
      String title, String logName, List<String> command, Map<String, String> environment) {
    String steps = logName + ".jsonl";
    LabProcess process =
        supervisor.start(
            new Supervisor.Daemon(
                title,
                holder.network(),
                Holder.FOLDER,
                command,
                environment,
                logName + ".log",
                steps));
    return new Builder(title, process, new JournalFile(supervisor.logs().resolve(steps)));
  }

  Holder holder() {
    return holder;
  }

  Supervisor supervisor() {
    return supervisor;
  }

  Placement placement() {
    return placement;
  }

  /** Those of their own: switches that share a daemon are in their leader's. */
  List<String> namespaces() {
    return Stream.concat(
            Stream.of(WIRE),
            plan.nodes().stream().map(node -> placement.home(node.name())).distinct())
        .toList();
  }

  /** Lets each switch's name stand for the namespace that it shares. */
  void nameSharedNamespaces() {
    for (PlannedSwitch node : plan.switches()) {
      String home = placement.home(node.name());
      try {
        if (!home.equals(node.name())) {
          Files.createSymbolicLink(holder.network(node.name()).file(), Path.of(home));
        }
      } catch (IOException e) {
        throw new LabException("cannot name the namespace of " + node.name() + ": " + e, e);
      }
    }
  }

  /** A program that builds in steps, and prints a line of JSON after each. */
  public final class Builder {
    private final String title;
    private final LabProcess process;
    private final JournalFile steps;

    private Builder(String title, LabProcess process, JournalFile steps) {
      this.title = title;
      this.process = process;
      this.steps = steps;
    }

    /** Sends it a line. */
    public void proceed() {
      try {
        process.input().write('\n');
        process.input().flush();
      } catch (IOException e) {
        throw new LabException(title + " has ended", e);
      }
    }

    /** Waits for its next line. */
    public JsonNode await(String step) {
      List<JsonNode> lines = new ArrayList<>();
      supervisor.await(
          Duration.ofSeconds(120L + plan.nodes().size()),
          title + " to " + step,
          () -> lines.addAll(steps.newEntries()) || !lines.isEmpty());
      return lines.get(0);
    }
  }
}
