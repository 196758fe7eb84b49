package io.haulbed.orchestrator.cli;

import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.run.Progress;
import io.haulbed.orchestrator.scenario.Quantities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** Progress on standard error: a moving bar on a terminal, and an occasional line in a log. */
final class TerminalProgress implements Progress {
  private static final String CLEAR_LINE = "\r\033[K";
  private static final int BAR_WIDTH = 30;
  private static final Duration LOG_EVERY = Duration.ofSeconds(5);

  private final boolean terminal = isTerminal();
  private String bar = "";

  @Override
  public synchronized void say(String line) {
    System.err.print((bar.isEmpty() ? "" : CLEAR_LINE) + line + "\n" + bar);
  }

  @Override
  public synchronized void tick(Duration now, Duration end) {
    String position = now.toSeconds() + "s of " + Quantities.format(end);
    if (terminal) {
      int done = (int) (BAR_WIDTH * now.toMillis() / Math.max(1, end.toMillis()));
      bar = "[" + "#".repeat(done) + ".".repeat(BAR_WIDTH - done) + "] " + position;
      System.err.print(CLEAR_LINE + bar);
    } else if (!now.isZero() && now.toMillis() % LOG_EVERY.toMillis() == 0) {
      say("at " + position);
    }
  }

  /** Removes the bar, before results are printed. */
  synchronized void clear() {
    System.err.print(bar.isEmpty() ? "" : CLEAR_LINE);
    bar = "";
  }

  static boolean isTerminal(int descriptor) {
    try {
      return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
          .toString()
          .matches("/dev/(pts/|tty).*");
    } catch (IOException e) {
      return false;
    }
  }

  static boolean isTerminal() {
    return Outside.hasTerminal() || (isTerminal(2) && !"dumb".equals(System.getenv("TERM")));
  }
}
