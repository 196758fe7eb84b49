package io.haulbed.orchestrator.lab.namespace;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Waiting;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Libc;
import io.haulbed.orchestrator.lab.linux.NetworkNamespace;
import io.haulbed.orchestrator.lab.linux.Proc;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/**
 * The process that owns a lab's PID, mount and network namespaces. It lives until its standard
 * input closes, which happens however the orchestrator ends. The kernel then removes everything in
 * the lab.
 */
public final class Holder implements AutoCloseable {
  /** The word before the lab's name on a holder's command line. */
  static final String MARKER = "haulbed-lab";

  /** Where the lab keeps its files, as its own processes see it. */
  static final Path FOLDER = Path.of("/run/haulbed");

  /** Ignoring SIGCHLD makes the kernel reap the orphans that this process inherits. */
  private static final String SCRIPT =
      "mount -t tmpfs -o mode=755 haulbed /run && mkdir -m 700 "
          + FOLDER
          + " && echo ready && exec env --ignore-signal=CHLD cat";

  private static final int SIGCONT = 18;

  private final Process process;
  private final long initPid;
  private final boolean forRun;

  /**
   * Starts a holder.
   *
   * @param command the orchestrator's command that the lab belongs to, such as {@code run}
   */
  public Holder(String labName, String command) {
    forRun = command.equals("run");
    process =
        Commands.start(
            Commands.detached(
                    List.of(
                        "unshare",
                        "--net",
                        "--mount",
                        "--pid",
                        "--fork",
                        "--kill-child",
                        "--mount-proc",
                        "sh",
                        "-c",
                        SCRIPT,
                        MARKER,
                        labName,
                        command))
                .directory(new File("/"))
                .redirectErrorStream(true));
    String answer;
    try {
      answer = process.inputReader(UTF_8).readLine();
    } catch (IOException e) {
      answer = e.getMessage();
    }
    if (!"ready".equals(answer)) {
      process.destroyForcibly();
      throw new LabException(
          "cannot create the lab's namespaces ("
              + answer
              + "); `orchestrator doctor` says what is missing");
    }
    initPid =
        Proc.child(process.pid())
            .orElseThrow(() -> new LabException("the lab's holder process ended"));
  }

  boolean isForRun() {
    return forRun;
  }

  long initPid() {
    return initPid;
  }

  /** A path in the lab, as seen from outside. The kernel lets only the lab's owner follow it. */
  Path outside(Path inside) {
    return outside(initPid, inside);
  }

  static Path outside(long initPid, Path inside) {
    return Path.of("/proc/" + initPid + "/root" + inside);
  }

  /** The folder, or the root if the lab's own /run hides it. */
  Path existing(Path folder) {
    return Files.isDirectory(outside(folder)) ? folder : Path.of("/");
  }

  /** The lab's own network namespace, where the controller runs. */
  public NetworkNamespace network() {
    return new NetworkNamespace(Path.of("/proc/" + initPid + "/ns/net"));
  }

  NetworkNamespace network(String name) {
    return new NetworkNamespace(outside(Path.of("/run/netns", name)));
  }

  /** The words that run a command among the lab's processes and mounts. */
  List<String> enter(NetworkNamespace network, Path workingFolder) {
    return List.of(
        "nsenter",
        "--target",
        Long.toString(initPid),
        "--mount",
        "--pid",
        "--net=" + network.file(),
        "--wdns=" + workingFolder,
        "--");
  }

  /** Runs a tool that must succeed in the lab's own namespaces. */
  String run(List<String> command, String input) {
    return Commands.run(Commands.join(enter(network(), Path.of("/")), command), input);
  }

  /** Runs {@code ip} commands that name the lab's namespaces, in one process. */
  void ip(List<String> commands) {
    run(List.of("ip", "-batch", "-"), String.join("\n", commands) + "\n");
  }

  CompletableFuture<Process> exit() {
    return process.onExit();
  }

  @Override
  public void close() {
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      process.destroyForcibly();
    }
    // A suspended holder would not see its input close.
    if (process.isAlive()) {
      Libc.kill((int) initPid, SIGCONT);
    }
    // nsenter stops when its child is stopped, and must wake to reap it before the namespace can
    // end.
    ProcessHandle.current()
        .children()
        .filter(child -> Watchdog.isStopped(Long.toString(child.pid())))
        .forEach(child -> Libc.kill((int) child.pid(), SIGCONT));
    // The holder outlives its PID namespace, so after this no process of the lab is left.
    if (!Waiting.completes(process.onExit(), Duration.ofSeconds(30))) {
      process.destroyForcibly();
    }
  }
}
