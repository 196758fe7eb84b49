package io.haulbed.agent.reroute;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import io.haulbed.openflow.Scheduler;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hears from a node's link driver of frames that met the retry limit. */
public final class RetrySocket {
  private static final Logger LOG = LoggerFactory.getLogger(RetrySocket.class);

  /** Called on the scheduler's thread, with the time of the first failed attempt. */
  public interface Listener {
    void limitReached(int port, long firstTryNanos, long nanos);
  }

  private RetrySocket() {}

  /**
   * Sends the limit as one line. Each line back has a port, and the nanoseconds that it has failed
   * for.
   */
  public static void listen(Path socket, int limit, Scheduler scheduler, Listener listener)
      throws IOException {
    SocketChannel channel;
    try {
      channel = SocketChannel.open(UnixDomainSocketAddress.of(socket));
      channel.write(UTF_8.encode(limit + "\n"));
    } catch (IOException e) {
      throw new IOException("cannot reach the link driver at " + socket + ": " + e.getMessage(), e);
    }
    Thread reader = new Thread(() -> read(channel, scheduler, listener), "retries");
    reader.setDaemon(true);
    reader.start();
  }

  private static void read(SocketChannel channel, Scheduler scheduler, Listener listener) {
    try (BufferedReader lines = new BufferedReader(Channels.newReader(channel, UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        long now = scheduler.nanos();
        List<String> words = Splitter.on(' ').splitToList(line);
        Integer port = Ints.tryParse(words.get(0));
        Long failing = words.size() == 2 ? Longs.tryParse(words.get(1)) : null;
        if (port == null || failing == null) {
          LOG.warn("skipping a line from the link driver: {}", line);
        } else {
          scheduler.after(Duration.ZERO, () -> listener.limitReached(port, now - failing, now));
        }
      }
      LOG.warn("the link driver has gone, so only beacons show a silent break");
    } catch (IOException e) {
      LOG.warn("cannot read from the link driver: {}", e.toString());
    }
  }
}
