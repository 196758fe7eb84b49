package io.haulbed.orchestrator.lab.linux;

import com.sun.jna.Native;
import com.sun.jna.Platform;
import com.sun.jna.Pointer;
import com.sun.jna.StringArray;
import io.haulbed.orchestrator.lab.LabException;
import java.util.List;

/** The C library's calls that Java lacks. Pointers are longs, so hot paths allocate nothing. */
public final class Libc {
  static final int O_RDWR = 2;
  static final int O_NONBLOCK = 0x800;
  static final int O_CLOEXEC = 0x80000;

  static {
    Native.register(Platform.C_LIBRARY_NAME);
  }

  private Libc() {}

  static native int open(String path, int flags);

  public static native int close(int fd);

  public static native long read(int fd, long buffer, long size);

  public static native long write(int fd, long buffer, long size);

  public static native long memcpy(long target, long source, long size);

  public static native int kill(int pid, int signal);

  public static native long signal(int signal, long handler);

  static native int ioctl(int fd, long request, byte[] argument);

  static native int unlockpt(int fd);

  static native int ptsname_r(int fd, byte[] name, long size);

  static native int setns(int fd, int type);

  static native int sched_getscheduler(int pid);

  static native int sched_setscheduler(int pid, int policy, int[] priority);

  static native int setpriority(int which, int who, int nice);

  static native int setsockopt(int fd, int level, int name, int[] value, int size);

  static native int getsockopt(int fd, int level, int name, int[] value, int[] size);

  static native long syscall(long number, long first, long second, long third);

  static native int eventfd(int value, int flags);

  static native int eventfd_read(int fd, long[] value);

  static native int eventfd_write(int fd, long value);

  static native int epoll_create1(int flags);

  static native int epoll_ctl(int epoll, int operation, int fd, int[] event);

  static native int epoll_wait(int epoll, int[] events, int maxEvents, int timeoutMillis);

  static native int ppoll(int[] fds, long count, long[] timeout, long signalMask);

  static native int socket(int domain, int type, int protocol);

  static native int bind(int fd, byte[] address, int size);

  static native long sendto(
      int fd, long buffer, long size, int flags, byte[] address, int addressSize);

  private static native int execvp(String program, Pointer arguments);

  static native String strerror(int errno);

  /** Makes this process run another program. It never returns. */
  public static void replaceProcess(List<String> command) {
    String program = command.get(0);
    check(execvp(program, new StringArray(command.toArray(String[]::new))), "start " + program);
  }

  static int check(int result, String attempt) {
    if (result < 0) {
      throw new LabException("cannot " + attempt + ": " + strerror(Native.getLastError()));
    }
    return result;
  }
}
