package io.haulbed.orchestrator.lab.linux;

import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.jspecify.annotations.Nullable;

/** The outer side of a pseudo-terminal. One thread may read it while another writes. */
public final class PseudoTerminal implements AutoCloseable {
  private static final int O_NOCTTY = 0x100;
  private static final long TIOCSWINSZ = 0x5414;
  private static final int POLLIN = 1;
  private static final int POLLOUT = 4;
  private static final int EAGAIN = 11;
  private static final int BUFFER = 8192;

  private final int descriptor;
  private final String device;
  private final Memory memory = new Memory(BUFFER);
  private boolean closed;

  public PseudoTerminal() {
    descriptor =
        Libc.check(
            Libc.open("/dev/ptmx", Libc.O_RDWR | Libc.O_NONBLOCK | Libc.O_CLOEXEC | O_NOCTTY),
            "open a pseudo-terminal");
    byte[] name = new byte[64];
    Libc.check(Libc.unlockpt(descriptor), "unlock a pseudo-terminal");
    Libc.check(-Libc.ptsname_r(descriptor, name, name.length), "name a pseudo-terminal");
    device = Native.toString(name);
  }

  /** The path of the inner side. */
  public String device() {
    return device;
  }

  /** Waits briefly for output. Gives none if none came, and null once the inner side is closed. */
  public byte @Nullable [] read() {
    await(POLLIN);
    synchronized (this) {
      long count = closed ? 0 : Libc.read(descriptor, Pointer.nativeValue(memory), BUFFER);
      if (count > 0) {
        return memory.getByteArray(0, (int) count);
      }
      return count < 0 && Native.getLastError() == EAGAIN ? new byte[0] : null;
    }
  }

  /** Types the first so many bytes, unless the terminal closes first. */
  public void write(byte[] bytes, int length) {
    for (int done = 0; done < length; ) {
      await(POLLOUT);
      synchronized (this) {
        if (closed) {
          return;
        }
        int size = Math.min(BUFFER, length - done);
        memory.write(0, bytes, done, size);
        long count = Libc.write(descriptor, Pointer.nativeValue(memory), size);
        if (count < 0 && Native.getLastError() != EAGAIN) {
          return;
        }
        done += (int) Math.max(0, count);
      }
    }
  }

  public synchronized void resize(int rows, int columns) {
    if (!closed) {
      ByteBuffer size = ByteBuffer.allocate(8).order(ByteOrder.nativeOrder());
      Libc.ioctl(
          descriptor, TIOCSWINSZ, size.putShort((short) rows).putShort((short) columns).array());
    }
  }

  private void await(int event) {
    Libc.ppoll(new int[] {descriptor, event}, 1, new long[] {0, 200_000_000}, 0);
  }

  @Override
  public synchronized void close() {
    if (!closed) {
      closed = true;
      Libc.close(descriptor);
      memory.close();
    }
  }
}
