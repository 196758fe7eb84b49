package io.haulbed.orchestrator.remote;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.ShellWords;
import io.haulbed.orchestrator.results.Provenance;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;
import java.util.zip.GZIPInputStream;

/** One command of the orchestrator on the other machine, with a folder of its own there. */
public final class RemoteJob {
  /** The name, in the job's folder, of what the command reads. */
  public static final String INPUT = "input";

  /** The name, in the job's folder, of the results. */
  public static final String OUT = "out";

  /** With a file of this name, the other machine removes the folder when a call ends. */
  public static final String TRANSIENT = "transient";

  private final Remote remote;
  private final String id;
  private final String folder;

  RemoteJob(Remote remote, String id, String folder) {
    this.remote = remote;
    this.id = id;
    this.folder = folder;
  }

  public String id() {
    return id;
  }

  public String path(String name) {
    return folder + "/" + name;
  }

  /** Creates the job's folder with these files. */
  public void send(Archive files) {
    remote.send(files, folder);
  }

  /** Starts a command that ends with the connection. */
  public Channel call(List<String> arguments, boolean showsBar, Channel.Streams streams) {
    // The shell outlives the command, since JSch gives no status for one that a signal ends.
    return remote.start(
        "trap : INT QUIT; mkdir -p %s && %s \"$PPID\" %s; exit $?"
            .formatted(
                ShellWords.quote(folder),
                helper(true, "call"),
                ShellWords.line(orchestrator(arguments, showsBar))),
        streams);
  }

  /** Starts a command that outlives the connection. */
  public void start(List<String> arguments, boolean showsBar, boolean asRoot) {
    ask(helper(asRoot, "start") + " " + ShellWords.line(orchestrator(arguments, showsBar)));
  }

  public void signal(String name, boolean asRoot) {
    ask(helper(asRoot, "signal") + " " + ShellWords.quote(name));
  }

  /**
   * Copies a started job's progress until it ends. It has no status if it was killed as a whole.
   */
  public OptionalInt follow(OutputStream progress) {
    remote.run(helper(false, "follow"), Channel.Feed.NOTHING, progress);
    String status = read("status").strip();
    return status.matches("\\d{1,3}")
        ? OptionalInt.of(Integer.parseInt(status))
        : OptionalInt.empty();
  }

  /** What an ended job wrote to standard output. */
  public String output() {
    return read("stdout");
  }

  /** Copies the results into a folder, and returns the names of what was no plain file. */
  public List<String> fetch(Path out) {
    Path download = out.resolve(".fetched.tar.gz");
    try {
      try {
        Files.deleteIfExists(download);
        try (OutputStream file = Files.newOutputStream(download, StandardOpenOption.CREATE_NEW)) {
          remote.run(
              "[ ! -d %1$s ] || tar -c -z -f - --hard-dereference --exclude=.lock -C %1$s ."
                  .formatted(ShellWords.quote(path(OUT))),
              Channel.Feed.NOTHING,
              file);
        }
        if (Files.size(download) == 0) {
          return List.of();
        }
        try (InputStream tar = new GZIPInputStream(Files.newInputStream(download), 1 << 16)) {
          return Archive.unpack(tar, out, Set.of(Provenance.TOP_COPY, Ticket.FILE, ".lock"));
        }
      } finally {
        Files.deleteIfExists(download);
      }
    } catch (IOException | InvalidPathException e) {
      throw new LabException("cannot fetch the results into " + out + ": " + e.getMessage(), e);
    }
  }

  /** Leaves the job's folder until that lab is taken down. */
  public void keepFor(String lab) {
    ask("printf %%s %s >%s".formatted(ShellWords.quote(lab), ShellWords.quote(path("lab"))));
  }

  public void remove(boolean asRoot) {
    ask(line(asRoot, List.of("rm", "-rf", "--", folder)));
  }

  private String read(String name) {
    return ask("[ ! -f %1$s ] || cat %1$s".formatted(ShellWords.quote(path(name))));
  }

  private String ask(String script) {
    return remote.ask(script, Channel.Feed.NOTHING);
  }

  private String helper(boolean asRoot, String verb) {
    return line(asRoot, List.of(remote.program("remote-job"), verb, folder));
  }

  private String line(boolean asRoot, List<String> command) {
    return ShellWords.line(
        Commands.join(asRoot ? List.of(remote.program("as-root")) : List.of(), command));
  }

  private List<String> orchestrator(List<String> arguments, boolean showsBar) {
    return Commands.join(
        List.of("env", Outside.TERMINAL + "=" + showsBar, "bash", remote.program("orchestrator")),
        arguments);
  }
}
