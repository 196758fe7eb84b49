package io.haulbed.orchestrator.remote;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.jcraft.jsch.ChannelExec;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.Session;
import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.Threads;
import io.haulbed.orchestrator.lab.Waiting;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Base64;

/** One script that runs on the other machine. */
public final class Channel {
  private static final int OPEN_TIMEOUT_MS = 60_000;
  private static final int BROKEN_PIPE = 141;

  /** Writes a script's standard input. */
  public interface Feed {
    Feed NOTHING = input -> {};

    void writeTo(OutputStream input) throws IOException;
  }

  /** A script's streams. With a terminal, errors come as output. */
  public record Streams(Feed input, OutputStream output, OutputStream errors, boolean terminal) {}

  private final String host;
  private final Session session;
  private final ChannelExec channel;
  private volatile boolean readerLeft;

  Channel(String host, Session session, String script, Streams streams) {
    this.host = host;
    this.session = session;
    try {
      channel = (ChannelExec) session.openChannel("exec");
      channel.setCommand(forAnyShell(script));
      if (streams.terminal()) {
        channel.setPty(true);
        channel.setPtyType(System.getenv().getOrDefault("TERM", "dumb"));
      }
      channel.setOutputStream(watched(streams.output()), true);
      channel.setErrStream(streams.errors(), true);
      OutputStream input = channel.getOutputStream();
      channel.connect(OPEN_TIMEOUT_MS);
      Threads.start("ssh-input", () -> feed(streams.input(), input));
    } catch (JSchException | IOException e) {
      throw new LabException("the connection to " + host + " was lost: " + e.getMessage(), e);
    }
  }

  /** The login shell may be csh or fish, which quote otherwise; this line means the same in all. */
  static String forAnyShell(String script) {
    return "exec bash -c 'eval \"$(echo "
        + Base64.getEncoder().encodeToString(script.getBytes(UTF_8))
        + " | base64 -d)\"'";
  }

  public void resize(int rows, int columns) {
    channel.setPtySize(columns, rows, 0, 0);
  }

  /** The script's exit status. It is never guessed: without one, this throws. */
  public int await() {
    Waiting.until(
        Duration.ofDays(10_000), () -> channel.isClosed() || !session.isConnected() || readerLeft);
    int status = channel.getExitStatus();
    channel.disconnect();
    if (readerLeft) {
      return BROKEN_PIPE;
    }
    if (status < 0) {
      throw new LabException("the connection to " + host + " was lost");
    }
    return status;
  }

  private static void feed(Feed feed, OutputStream input) {
    try (input) {
      feed.writeTo(input);
    } catch (IOException ignored) {
      // The script has ended, or finds its input cut short; its status tells.
    }
  }

  private OutputStream watched(OutputStream output) {
    return new FilterOutputStream(output) {
      @Override
      public void write(byte[] bytes, int offset, int length) {
        try {
          out.write(bytes, offset, length);
          out.flush();
        } catch (IOException e) {
          readerLeft = true;
        }
      }
    };
  }
}
