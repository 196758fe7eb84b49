package io.haulbed.agent.netns;

import com.sun.jna.LastErrorException;
import com.sun.jna.Native;
import com.sun.jna.Platform;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** Enters other namespaces. An agent that stays in its own does not load JNA for this. */
public final class NetworkNamespace {
  private static final int O_RDONLY = 0;
  private static final int CLONE_NEWNET = 0x40000000;

  static {
    bindToLibc(NetworkNamespace.class);
  }

  private NetworkNamespace() {}

  static void bindToLibc(Class<?> natives) {
    // Spares JNA a run of ldconfig; the C library is loaded already.
    System.getProperties().putIfAbsent("jna.platform.library.path", "");
    Native.register(natives, Platform.C_LIBRARY_NAME);
  }

  /** Opens a UDP socket, which stays in the namespace whichever thread uses it later. */
  public static DatagramChannel openSocketIn(Path namespace)
      throws IOException, InterruptedException {
    return openIn(namespace, () -> DatagramChannel.open(StandardProtocolFamily.INET));
  }

  /** The same for any kind of socket. */
  public static <T> T openIn(Path namespace, Callable<T> opener)
      throws IOException, InterruptedException {
    FutureTask<T> opening =
        new FutureTask<>(
            () -> {
              enter(namespace);
              return opener.call();
            });
    // A namespace belongs to a thread, and one that ends at once need not find its way back.
    new Thread(opening, "netns").start();
    try {
      return opening.get();
    } catch (ExecutionException e) {
      throw new IOException("cannot open a socket in " + namespace + ": " + e.getCause(), e);
    }
  }

  /** Moves the calling thread for good, and with it the sockets and processes that it makes. */
  public static void enter(Path namespace) {
    int descriptor = open(namespace.toString(), O_RDONLY);
    try {
      setns(descriptor, CLONE_NEWNET);
    } finally {
      close(descriptor);
    }
  }

  private static native int open(String path, int flags) throws LastErrorException;

  private static native int setns(int descriptor, int type) throws LastErrorException;

  private static native int close(int descriptor);
}
