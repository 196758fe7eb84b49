package io.haulbed.orchestrator.labtests;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;

/** A real OpenSSH server or Slurm cluster with a client's home, in namespaces with no route out. */
final class Site implements AutoCloseable {
  /** A name that every careless quoting would spoil. */
  static final String ODD = "it's \"$HOME\" `x` 5%a\nb";

  private final Path top;
  private final Process holder;

  /** A command that is still running, with its streams in files. */
  record Started(Process process, Path output, Path errors) {
    void awaitProgress(String text) {
      eventually(() -> Files.readString(errors).contains(text) || !process.isAlive());
      assertThat(errors).content().contains(text);
    }

    Output end() throws IOException {
      eventually(() -> !process.isAlive());
      return new Output(process.exitValue(), Files.readString(output), Files.readString(errors));
    }
  }

  Site(String service, Path top) throws IOException {
    this.top = top;
    String script = Path.of("src/test/resources/remote/site").toAbsolutePath().toString();
    List<String> unshare = List.of("unshare", "-nmpuf", "--kill-child", "--mount-proc");
    holder =
        scrubbed(Commands.join(unshare, List.of(script, service, top.toString())))
            .redirectError(top.resolve("site.log").toFile())
            .start();
    var greeting = Threads.supply("site", () -> holder.inputReader(UTF_8).lines().findFirst());
    eventually(greeting::isDone);
    assertThat(greeting.join()).as(Files.readString(top.resolve("site.log"))).contains("ready");
  }

  static void eventually(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(50)).atMost(Duration.ofMinutes(3)).until(condition);
  }

  /** A path in the client's home, where commands start. */
  Path path(String name) {
    return top.resolve("client").resolve(name);
  }

  void write(String name, String text) throws IOException {
    Files.createDirectories(path(name).getParent());
    Files.writeString(path(name), text);
  }

  Output haulbed(String... arguments) throws IOException {
    return start(arguments).end();
  }

  Started start(String... arguments) throws IOException {
    return inside(Commands.join(Installation.orchestrator(), List.of(arguments)));
  }

  /** Runs a script, which has the orchestrator as {@code $0}. */
  Output shell(String script) throws IOException {
    return startShell(script).end();
  }

  Started startShell(String script) throws IOException {
    return inside(Commands.join(List.of("bash", "-c", script), Installation.orchestrator()));
  }

  void signal(Started command, String name) {
    long pid = command.process().children().findFirst().orElseThrow().pid();
    Commands.run(List.of("bash", "-c", "kill -" + name + " " + pid));
  }

  @Override
  public void close() throws IOException {
    holder.getOutputStream().close();
    eventually(() -> !holder.isAlive());
  }

  private Started inside(List<String> command) throws IOException {
    String first = Long.toString(holder.children().findFirst().orElseThrow().pid());
    List<String> enter =
        List.of("nsenter", "-t", first, "-n", "-m", "-p", "-u", "env", "-C", path("").toString());
    Path output = Files.createTempFile(top, "output", ".txt");
    Path errors = Files.createTempFile(top, "errors", ".txt");
    Process process =
        scrubbed(Commands.join(enter, command))
            .redirectOutput(output.toFile())
            .redirectError(errors.toFile())
            .start();
    process.getOutputStream().close();
    return new Started(process, output, errors);
  }

  /** Nothing of the caller's agent, home or cluster gets in. */
  private ProcessBuilder scrubbed(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().retainAll(Set.of("PATH"));
    builder.environment().put("HOME", path("").toString());
    builder.environment().put("SLURM_CONF", top.resolve("slurm.conf").toString());
    return builder;
  }
}
