package io.haulbed.orchestrator.api;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.results.Results;
import io.haulbed.orchestrator.results.ResultsFolder;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/**
 * Runs scenarios and brings labs up. Labs need root, or a machine that allows user namespaces.
 *
 * @param launcher the words that start {@code orchestrator}, such as {@code sudo} and its path
 */
public record Haulbed(List<String> launcher) {
  private static final AtomicInteger LABS = new AtomicInteger();

  /**
   * The checkout that the system property {@code haulbed.home} names, or else the command on the
   * PATH.
   */
  public static Haulbed installed() {
    return new Haulbed(
        System.getProperty("haulbed.home") == null
            ? List.of("orchestrator")
            : Installation.orchestrator());
  }

  /**
   * Builds a lab that lasts until it is closed, or until this JVM ends.
   *
   * @param settings {@code KEY=VALUE} overrides, as for {@code --set}
   */
  public LiveLab up(Path scenario, String... settings) {
    String name = newLabName();
    Process keeper =
        Commands.start(
            process(withSettings(settings, "up", scenario.toString(), "--name", name, "--attach")));
    try {
      if (keeper.getInputStream().read() < 0) {
        throw new LabException("the lab did not come up: " + Output.of(keeper).stderr().strip());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new LiveLab(this, name, () -> release(keeper));
  }

  private static void release(Process keeper) {
    try {
      keeper.getOutputStream().close();
    } catch (IOException e) {
      keeper.destroy();
    }
    keeper.onExit().join();
  }

  static String newLabName() {
    return "test-" + ProcessHandle.current().pid() + "-" + LABS.incrementAndGet();
  }

  /**
   * Plays a scenario. Expectations that fail are reported in the results; bad input and a failed
   * lab throw.
   */
  public Results run(Path scenario, Path out, String... settings) {
    return resultsOf(
        command(withSettings(settings, "run", scenario.toString(), "--out", out.toString())), out);
  }

  static Results resultsOf(Output output, Path out) {
    if (output.status() != 1) {
      output.orThrow();
    }
    return ResultsFolder.read(out);
  }

  /** Runs any {@code orchestrator} command to its end. */
  public Output command(String... arguments) {
    return Output.of(Commands.start(process(arguments).redirectInput(new File("/dev/null"))));
  }

  /** An {@code orchestrator} command that is not started yet. */
  public ProcessBuilder process(String... arguments) {
    return new ProcessBuilder(Commands.join(launcher, List.of(arguments)));
  }

  static String[] withSettings(String[] settings, String... arguments) {
    return Stream.concat(
            Stream.of(arguments), Stream.of(settings).map(setting -> "--set=" + setting))
        .toArray(String[]::new);
  }
}
