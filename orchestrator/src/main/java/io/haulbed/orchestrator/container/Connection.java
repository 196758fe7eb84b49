package io.haulbed.orchestrator.container;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.SocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/**
 * One request to the engine, and the streams that may follow it. docker-java cannot close a
 * command's standard input alone, and takes longer to load than a command such as {@code link}
 * takes to run, so those two uses go through this class.
 */
final class Connection implements AutoCloseable {
  private static final int STANDARD_ERROR = 2;
  private static final int MAX_READ_AHEAD = 32 << 20;

  private final SocketChannel channel;
  private final Incoming incoming = new Incoming();
  private final DataInputStream input;

  Connection(SocketAddress address) throws IOException {
    channel = SocketChannel.open(address);
    input = new DataInputStream(new BufferedInputStream(incoming));
  }

  /**
   * Sends the request, and returns the answer's status. HTTP/1.0 rules out a body in chunks.
   *
   * @param streams whether the connection then carries a process's streams
   */
  int request(String method, String path, String json, boolean streams) throws IOException {
    write(
        String.join(
            "\r\n",
            method + " " + path + (streams ? " HTTP/1.1" : " HTTP/1.0"),
            streams ? "Connection: Upgrade\r\nUpgrade: tcp" : "Connection: close",
            "Host: docker",
            "Content-Type: application/json",
            "Content-Length: " + json.getBytes(UTF_8).length,
            "",
            json));
    String status = line();
    if (!status.matches("HTTP/1\\.[01] \\d{3}.*")) {
      throw new IOException("the answer is not HTTP");
    }
    String header = status;
    while (!header.isEmpty()) {
      header = line();
    }
    return Integer.parseInt(status.substring(9, 12));
  }

  /** All that follows the headers, as it comes. */
  InputStream body() {
    return input;
  }

  /** The next line, without its end. */
  String line() throws IOException {
    ByteArrayOutputStream line = new ByteArrayOutputStream();
    for (int next = input.readByte(); next != '\n'; next = input.readByte()) {
      line.write(next);
    }
    return line.toString(UTF_8).strip();
  }

  /** Passes on the next piece of a process's output, and says whether there was one. */
  boolean relayFrame(OutputStream output, OutputStream errors) throws IOException {
    byte[] header = input.readNBytes(8);
    if (header.length < 8) {
      return false;
    }
    OutputStream target = header[0] == STANDARD_ERROR ? errors : output;
    target.write(input.readNBytes(ByteBuffer.wrap(header).getInt(4)));
    target.flush();
    return true;
  }

  /** Takes into memory what the engine still has to send, however slowly that is then read. */
  void readAhead() throws IOException {
    incoming.readAhead();
  }

  void write(String text) throws IOException {
    write(ByteBuffer.wrap(text.getBytes(UTF_8)));
  }

  /** Copies a stream to the process's standard input, and then closes that. */
  void feed(InputStream source) {
    byte[] buffer = new byte[1 << 16];
    try {
      try {
        for (int count = source.read(buffer); count >= 0; count = source.read(buffer)) {
          write(ByteBuffer.wrap(buffer, 0, count));
        }
      } finally {
        channel.shutdownOutput();
      }
    } catch (IOException ended) {
      // The process has stopped reading, or there is nothing to read.
    }
  }

  private void write(ByteBuffer bytes) throws IOException {
    while (bytes.hasRemaining()) {
      channel.write(bytes);
    }
  }

  @Override
  public void close() {
    try {
      channel.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The streams of {@link java.nio.channels.Channels} would block all writes during a read. */
  private final class Incoming extends InputStream {
    private ByteArrayInputStream ahead = new ByteArrayInputStream(new byte[0]);

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public synchronized int read(byte[] bytes, int offset, int length) throws IOException {
      return ahead.available() > 0
          ? ahead.read(bytes, offset, length)
          : channel.read(ByteBuffer.wrap(bytes, offset, length));
    }

    synchronized void readAhead() throws IOException {
      ByteArrayOutputStream rest = new ByteArrayOutputStream();
      byte[] buffer = new byte[1 << 16];
      try {
        for (int count = 0; count >= 0 && rest.size() < MAX_READ_AHEAD; ) {
          count = read(buffer);
          rest.write(buffer, 0, Math.max(0, count));
        }
      } finally {
        ahead = new ByteArrayInputStream(rest.toByteArray());
      }
    }
  }
}
