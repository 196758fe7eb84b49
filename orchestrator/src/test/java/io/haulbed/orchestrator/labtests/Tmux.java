package io.haulbed.orchestrator.labtests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.haulbed.orchestrator.api.Output;
import io.haulbed.orchestrator.lab.linux.Commands;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A real terminal of 100 by 40, on a tmux server of its own. */
final class Tmux implements AutoCloseable {
  private final Path folder;

  Tmux(Path folder, List<String> command) throws IOException {
    this.folder = Files.createTempDirectory(folder, "tmux");
    List<String> start =
        List.of(
            "new-session",
            "-d",
            "-x",
            "100",
            "-y",
            "40",
            "-c",
            folder.toString(),
            "env",
            "HOME=" + folder,
            "XDG_STATE_HOME=" + folder,
            "sh",
            "-c",
            "trap : INT; \"$@\"; echo \"status $?\"; exec cat",
            "sh");
    tmux(Commands.join(start, command).toArray(String[]::new));
  }

  /** Sends text and keys such as {@code C-c}, then waits until the screen's end matches. */
  void type(String ending, String... keys) throws IOException {
    tmux(Commands.join(List.of("send-keys"), List.of(keys)).toArray(String[]::new));
    await()
        .pollInterval(Duration.ofMillis(30))
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () -> assertThat(tmux("capture-pane", "-p").strip()).matches("(?s).*" + ending));
  }

  void resize(int rows, int columns) throws IOException {
    tmux("resize-window", "-y", "" + rows, "-x", "" + columns);
  }

  private String tmux(String... arguments) throws IOException {
    List<String> own =
        List.of("tmux", "-u", "-f", "/dev/null", "-S", folder.resolve("socket").toString());
    return Output.of(new ProcessBuilder(Commands.join(own, List.of(arguments))).start()).orThrow();
  }

  @Override
  public void close() throws IOException {
    tmux("kill-server");
  }
}
