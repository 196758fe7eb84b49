package io.haulbed.orchestrator.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.Installation;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import java.io.ByteArrayOutputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Another machine, logged in to, that has this very installation of Haulbed. */
public final class Remote implements AutoCloseable {
  private static final List<String> FOLDERS =
      List.of("bin", "containers", "netem-profiles", "topologies");
  private static final List<String> MODULES = List.of("orchestrator", "controller", "node-agent");

  private final String host;
  private final Login login;
  private final String base;
  private final String home;

  /** Logs in, and sends the installation unless it is there. */
  public Remote(String host, Consumer<String> progress) {
    this.host = host;
    Destination destination = Destination.parse(host);
    Archive installation = installation();
    CompletableFuture<String> hash = Threads.supply("hash", installation::hash);
    this.login = new Login(destination);
    String name = "installations/" + Threads.join(hash);
    List<String> answer =
        ask(
                "mkdir -p -m 700 ~/.haulbed && cd ~/.haulbed && echo && pwd -P"
                    + " && if [ -d %s ]; then echo yes; else echo no; fi".formatted(name),
                Channel.Feed.NOTHING)
            .lines()
            .toList();
    if (answer.size() != 3 || !answer.get(0).isEmpty()) {
      throw new LabException(
          "the login on "
              + host
              + " prints text of its own, which would spoil what is fetched; make its start-up"
              + " files quiet when there is no terminal: "
              + String.join(" ", answer));
    }
    this.base = answer.get(1);
    this.home = base + "/" + name;
    if (!answer.get(2).equals("yes")) {
      progress.accept("sending Haulbed to " + host);
      send(installation, home);
    }
  }

  public String host() {
    return host;
  }

  /** Names a job. Nothing is created yet. */
  public RemoteJob newJob() {
    return job(UUID.randomUUID().toString().replace("-", "").substring(0, 12));
  }

  public RemoteJob job(String id) {
    return new RemoteJob(this, id, base + "/jobs/" + id);
  }

  /** Removes the folders of the jobs that were {@linkplain RemoteJob#keepFor kept for} a lab. */
  public void removeJobsOf(String lab) {
    ask(
        ShellWords.line(
            List.of(program("as-root"), program("remote-job"), "forget", base + "/jobs", lab)),
        Channel.Feed.NOTHING);
  }

  @Override
  public void close() {
    login.close();
  }

  String program(String name) {
    return home + "/bin/" + name;
  }

  /** The folder appears whole or not at all, also if two send it at once. */
  void send(Archive archive, String folder) {
    ask(
        """
        set -e
        to=%s
        mkdir -p "${to%%/*}"
        partial=$(mktemp -d "$to.XXXXXX")
        trap 'rm -rf "$partial"' EXIT
        tar -x -m --no-same-owner -f - -C "$partial"
        rm "$partial/~end"
        chmod 755 "$partial"
        mv -T "$partial" "$to" || [ -d "$to" ]
        """
            .formatted(ShellWords.quote(folder)),
        // tar takes a stream that ends between two files for a whole one.
        archive.add("~end", new byte[0], false)::writeTo);
  }

  Channel start(String script, Channel.Streams streams) {
    return new Channel(host, login.session(), script, streams);
  }

  /** Runs a script that must succeed, and returns what it printed. */
  String ask(String script, Channel.Feed input) {
    ByteArrayOutputStream output = new ByteArrayOutputStream();
    run(script, input, output);
    return output.toString(UTF_8);
  }

  void run(String script, Channel.Feed input, OutputStream output) {
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status = start(script, new Channel.Streams(input, output, errors, false)).await();
    if (status != 0) {
      throw new LabException(
          "a step on %s failed with status %d: %s"
              .formatted(host, status, errors.toString(UTF_8).strip()));
    }
  }

  /** Without the source, so that nothing is built there. */
  private static Archive installation() {
    Archive archive = new Archive();
    Stream.concat(
            FOLDERS.stream(),
            MODULES.stream()
                .flatMap(
                    name -> Stream.of(name + "/target/" + name + ".jar", name + "/target/lib")))
        .forEach(name -> archive.add(name, Installation.home().resolve(name)));
    return archive;
  }
}
