package io.haulbed.orchestrator.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.Planner;
import io.haulbed.orchestrator.reader.LinkSettings;
import io.haulbed.orchestrator.reader.ScenarioSource;
import io.haulbed.orchestrator.reader.Setting;
import io.haulbed.orchestrator.remote.Archive;
import io.haulbed.orchestrator.remote.Channel;
import io.haulbed.orchestrator.remote.Remote;
import io.haulbed.orchestrator.remote.RemoteJob;
import io.haulbed.orchestrator.results.Provenance;
import io.haulbed.orchestrator.scenario.ControllerProgram;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntSupplier;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;

/** Gives the commands on labs their {@code --host}, and runs them there in the user's place. */
final class HostForwarding {
  private static final Set<String> COMMANDS =
      Set.of(
          "up", "shell", "exec", "link", "flows", "capture", "inspect", "list", "down", "doctor");

  /** These read standard input, and get a terminal if the user has one. */
  private static final Set<String> INTERACTIVE = Set.of("exec", "shell");

  private static final String PROFILE = "profile=";

  private final CommandSpec spec;
  private final HostOption host;

  private HostForwarding(CommandSpec spec, HostOption host) {
    this.spec = spec;
    this.host = host;
  }

  static void addTo(CommandLine line) {
    HostOption host = new HostOption();
    line.getSubcommands().entrySet().stream()
        .filter(command -> COMMANDS.contains(command.getKey()))
        .map(Map.Entry::getValue)
        .forEach(
            command -> {
              // A mixin resets the parser's settings.
              boolean stops = command.isStopAtPositional();
              command.addMixin("host", host).setStopAtPositional(stops);
            });
    line.setExecutionStrategy(
        parsed -> {
          if (!host.isWanted()) {
            return new CommandLine.RunLast().execute(parsed);
          }
          Integer help = CommandLine.executeHelpRequest(parsed);
          try {
            return help != null
                ? help
                : new HostForwarding(parsed.subcommand().commandSpec(), host).forward();
          } catch (IOException | RuntimeException e) {
            throw new CommandLine.ExecutionException(line, "--host failed", e);
          }
        });
  }

  private int forward() throws IOException {
    if (spec.userObject() instanceof CaptureCommand capture) {
      try (Remote remote = host.connect()) {
        return capture.captureThrough((words, pcap) -> call(remote.newJob(), words, pcap));
      }
    }
    List<String> words = new ArrayList<>(CommandWords.positionals(spec));
    // `shell` takes a lab's name in the place of a file.
    Optional<ScenarioOptions> scenario =
        mixin(ScenarioOptions.class)
            .filter(given -> spec.name().equals("up") || isFile(given.file));
    if (scenario.isPresent()) {
      return withScenario(scenario.get());
    }
    Optional<Path> profile =
        spec.userObject() instanceof LinkCommand ? ownProfile(words) : Optional.empty();
    try (Remote remote = host.connect()) {
      RemoteJob job = remote.newJob();
      profile.ifPresent(
          file -> {
            String name = RemoteJob.INPUT + "/" + file.getFileName();
            job.send(new Archive().add(name, file));
            words.replaceAll(word -> word.startsWith(PROFILE) ? PROFILE + job.path(name) : word);
          });
      int status = call(job, arguments(words), Forwarding.standardOutput());
      if (profile.isPresent() && status == ExitStatus.OK) {
        job.keepFor(words.get(0));
      } else if (profile.isPresent()) {
        job.remove(true);
      } else if (spec.userObject() instanceof DownCommand && status == ExitStatus.OK) {
        remote.removeJobsOf(words.get(0));
      }
      return status;
    }
  }

  private int withScenario(ScenarioOptions scenario) {
    ScenarioSource source = ScenarioSource.of(scenario.file);
    Plan plan = Planner.plan(source.scenario(scenario.settings()));
    boolean inContainer =
        mixin(ContainerOptions.class).filter(ContainerOptions::isWanted).isPresent();
    mixin(LabOptions.class).ifPresent(lab -> lab.checkInput(inContainer));
    Archive files = HostCampaign.filesOf(source);
    // A scenario that the shell saves starts an external controller among the original's files.
    boolean savable =
        (spec.name().equals("shell") || !readsInput())
            && plan.control().controller().orElse(null) instanceof ControllerProgram.External;
    if (readsInput() && !savable) {
      files.add(RemoteJob.TRANSIENT, new byte[0], false);
    }
    try (Remote remote = host.connect()) {
      RemoteJob job = remote.newJob();
      job.send(files);
      // All that a plain `up` prints is the lab's name.
      ByteArrayOutputStream name = new ByteArrayOutputStream();
      int status =
          call(
              job,
              arguments(List.of(job.path(RemoteJob.INPUT))),
              readsInput() ? Forwarding.standardOutput() : name);
      System.out.print(name.toString(UTF_8));
      boolean isUp = status == ExitStatus.OK && !readsInput();
      if (savable && (isUp || readsInput())) {
        System.err.println(
            job.path("") + " stays on " + remote.host() + ", since a saved scenario would need it");
      } else if (isUp) {
        job.keepFor(name.toString(UTF_8).strip());
      } else {
        job.remove(true);
      }
      if (isUp) {
        System.err.println("give each command on this lab --host " + remote.host());
      }
      return status;
    }
  }

  private int call(RemoteJob job, List<String> arguments, OutputStream output) {
    boolean terminal = INTERACTIVE.contains(spec.name()) && Forwarding.hasTerminal();
    Channel.Streams streams =
        new Channel.Streams(
            readsInput() ? HostForwarding::passInput : Channel.Feed.NOTHING,
            output,
            System.err,
            terminal);
    IntSupplier work =
        () -> {
          Channel channel = job.call(arguments, false, streams);
          Signals.onEnd(name -> signal(job, name, true));
          if (terminal) {
            Forwarding.followSize(channel::resize);
          }
          return channel.await();
        };
    return terminal ? Forwarding.inRawTerminal(work) : work.getAsInt();
  }

  /** If the connection is lost, whoever waits for the job says so. */
  static void signal(RemoteJob job, String name, boolean asRoot) {
    try {
      job.signal(name, asRoot);
    } catch (LabException e) {
      System.err.println("warning: the signal did not arrive: " + e.getMessage());
    }
  }

  private boolean readsInput() {
    return INTERACTIVE.contains(spec.name())
        || spec.commandLine().getParseResult().hasMatchedOption("--attach");
  }

  private List<String> arguments(List<String> positionals) {
    List<String> words = CommandWords.options(spec, Set.of(HostOption.NAME));
    words.add("--");
    return Commands.join(words, positionals);
  }

  private <T> Optional<T> mixin(Class<T> type) {
    return spec.mixins().values().stream()
        .map(CommandSpec::userObject)
        .filter(type::isInstance)
        .map(type::cast)
        .findFirst();
  }

  private static boolean isFile(Path subject) {
    return Files.isRegularFile(subject)
        || Provenance.isIn(subject)
        || subject.toString().matches(".*(/.*|\\.ya?ml)");
  }

  private static Optional<Path> ownProfile(List<String> words) {
    List<Setting> named =
        words.stream().filter(word -> word.startsWith(PROFILE)).map(Setting::parse).toList();
    return named.isEmpty() ? Optional.empty() : LinkSettings.profile(named, Path.of(""));
  }

  private static void passInput(OutputStream input) throws IOException {
    byte[] buffer = new byte[16_384];
    for (int count = System.in.read(buffer); count >= 0; count = System.in.read(buffer)) {
      input.write(buffer, 0, count);
      input.flush();
    }
  }
}
