package io.haulbed.agent;

import static java.util.Objects.requireNonNull;

import io.haulbed.openflow.Endpoint;
import io.haulbed.openflow.Timeouts;
import io.haulbed.openflow.program.ControllerAddress;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.program.LibraryDefaults;
import java.io.IOException;
import java.io.Writer;
import java.net.Inet4Address;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import picocli.CommandLine;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.Spec;

/** Runs the agents of one or more nodes until the process is ended. */
@Command(
    name = "node-agent",
    sortOptions = false,
    showDefaultValues = true,
    description = "Runs beside the switches of one or more nodes.")
public final class Main implements Callable<Integer> {
  private static final int MACHINE_FAILED = 3;

  @Spec private CommandSpec spec;

  @Option(
      names = "--controller",
      required = true,
      paramLabel = "ADDRESS:PORT",
      description = "Where the controller listens.")
  private String controller;

  @Option(
      names = "--journal",
      paramLabel = "FILE",
      description = "Append events to this file, one JSON object per line.")
  private @Nullable Path journalFile;

  @Option(
      names = "--role",
      paramLabel = "ROLE",
      defaultValue = "hybrid",
      split = ",",
      description =
          "hybrid falls back to IP routing; telemetry reports statistics; reroute moves tunnels to their backup paths; slices is the local agent of mode xhaul. Several may be given.")
  private Set<String> roles;

  @Mixin(name = "hybrid")
  HybridRole hybrid;

  @Mixin(name = "telemetry")
  TelemetryRole telemetry;

  @Mixin(name = "reroute")
  RerouteRole reroute;

  @Mixin(name = "slices")
  SlicesRole slices;

  @ArgGroup(exclusive = false, multiplicity = "1..*", heading = "For each node:%n")
  private List<NodeOptions> nodes;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  boolean help;

  public static void main(String[] args) {
    LibraryDefaults.apply();
    System.exit(new CommandLine(new Main()).execute(args));
  }

  @Override
  public Integer call() throws InterruptedException {
    Role.Settings settings;
    try {
      settings = settings();
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), String.valueOf(e.getMessage()), e);
    }
    try (Writer journalOutput = JournalWriter.open(journalFile);
        Endpoint endpoint = new Endpoint(Timeouts.DEFAULT)) {
      settings.start(
          endpoint,
          new JournalWriter(journalOutput, endpoint::nanos, LoggerFactory.getLogger(Main.class)));
      endpoint.awaitClosed();
      return 0;
    } catch (IOException e) {
      spec.commandLine().getErr().println("node-agent: " + e.getMessage());
      return MACHINE_FAILED;
    }
  }

  Role.Settings settings() {
    for (String role : roles) {
      if (!spec.mixins().containsKey(role)) {
        throw new IllegalArgumentException(
            "'" + role + "' is not a role; use one of " + spec.mixins().keySet());
      }
    }
    refuseFlagsOfOtherRoles();
    InetSocketAddress address = ControllerAddress.parse(controller);
    if (!(address.getAddress() instanceof Inet4Address) || address.getPort() == 0) {
      throw new IllegalArgumentException("the controller needs an IPv4 address and a port above 0");
    }
    Set<String> names = new HashSet<>();
    Set<Path> sockets = new HashSet<>();
    for (NodeOptions node : nodes) {
      if (!names.add(node.name) || !sockets.add(node.socket)) {
        throw new IllegalArgumentException(
            "node " + node.name + " has the name or the switch of another");
      }
    }
    return roles.stream()
        .map(role -> role(role).check(address, nodes))
        .reduce(Role.Settings::and)
        .orElseThrow(() -> new IllegalArgumentException("--role needs a role"));
  }

  private void refuseFlagsOfOtherRoles() {
    ParseResult given = spec.commandLine().getParseResult();
    for (String other : spec.mixins().keySet()) {
      for (String flag : flagsOf(other)) {
        if (given.hasMatchedOption(flag)
            && roles.stream().noneMatch(role -> flagsOf(role).contains(flag))) {
          throw new IllegalArgumentException(flag + " needs --role " + other);
        }
      }
    }
  }

  private Set<String> flagsOf(String role) {
    Set<String> flags =
        new TreeSet<>(requireNonNull(spec.mixins().get(role)).optionsMap().keySet());
    flags.addAll(role(role).nodeFlags());
    return flags;
  }

  private Role role(String name) {
    return (Role) requireNonNull(spec.mixins().get(name)).userObject();
  }
}
