package io.haulbed.orchestrator.shell;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.ReentrantLock;
import org.jline.terminal.Attributes;
import org.jline.terminal.Size;
import org.jline.terminal.Terminal;
import org.jline.utils.NonBlockingReader;

/** The keys that a user types while a program has the terminal. Later ones stay for the prompt. */
final class Keyboard extends InputStream {
  private static final int CTRL_C = 3;
  private static final long POLL_MILLIS = 10;

  private final NonBlockingReader keys;
  private final AtomicBoolean typedCtrlC;

  /** Fair, so that the closing thread gets its turn after one poll. */
  private final ReentrantLock lock = new ReentrantLock(true);

  private ByteBuffer pending = ByteBuffer.allocate(0);
  private boolean closed;

  private Keyboard(NonBlockingReader keys, AtomicBoolean typedCtrlC) {
    this.keys = keys;
    this.typedCtrlC = typedCtrlC;
  }

  /** Runs a command on a terminal that mirrors the user's, and returns its status. */
  static int lend(
      Terminal terminal, Programs programs, List<String> command, AtomicBoolean typedCtrlC) {
    Attributes before = terminal.enterRawMode();
    Attributes raw = terminal.getAttributes();
    raw.setLocalFlag(Attributes.LocalFlag.ISIG, false);
    raw.setOutputFlag(Attributes.OutputFlag.OPOST, false);
    terminal.setAttributes(raw);
    Terminal.SignalHandler resizing =
        terminal.handle(Terminal.Signal.WINCH, signal -> programs.resize(screen(terminal)));
    LastByte output = new LastByte(terminal.output());
    int status;
    try (Keyboard keyboard = new Keyboard(terminal.reader(), typedCtrlC)) {
      status = programs.run(command, keyboard, output, screen(terminal));
    } finally {
      terminal.handle(Terminal.Signal.WINCH, resizing);
      terminal.setAttributes(before);
    }
    if (output.last != '\n') {
      terminal.writer().println();
      terminal.flush();
    }
    return status;
  }

  private static Programs.Screen screen(Terminal terminal) {
    Size size = terminal.getSize();
    return new Programs.Screen(terminal.getType(), size.getRows(), size.getColumns());
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
  }

  @Override
  public int read(byte[] bytes, int offset, int length) throws IOException {
    while (!pending.hasRemaining()) {
      lock.lock();
      try {
        if (!closed && keys.peek(POLL_MILLIS) == NonBlockingReader.READ_EXPIRED) {
          continue;
        }
        int key = closed || lock.hasQueuedThreads() ? -1 : keys.read();
        if (key < 0) {
          return -1;
        }
        typedCtrlC.compareAndSet(false, key == CTRL_C);
        String text = Character.toString(key);
        pending =
            UTF_8.encode(Character.isHighSurrogate((char) key) ? text + (char) keys.read() : text);
      } finally {
        lock.unlock();
      }
    }
    int count = Math.min(length, pending.remaining());
    pending.get(bytes, offset, count);
    return count;
  }

  @Override
  public void close() {
    lock.lock();
    try {
      closed = true;
    } finally {
      lock.unlock();
    }
  }

  /** Notes whether the output ended its line, so that the prompt can start one of its own. */
  private static final class LastByte extends FilterOutputStream {
    private volatile int last = '\n';

    LastByte(OutputStream target) {
      super(target);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
      out.flush();
      if (length > 0) {
        last = bytes[offset + length - 1];
      }
    }
  }
}
