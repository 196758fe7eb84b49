package io.haulbed.orchestrator.run;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.locks.LockSupport;

/** The program that a {@code cpu-load} event runs in a node. It hashes until it is killed. */
public final class CpuWorker {
  private static final long CYCLE_NANOS = 50_000_000;

  private CpuWorker() {}

  /** The argument is the share of each cycle that it works, from 0 to 1. */
  @SuppressWarnings("InfiniteLoop")
  public static void main(String[] arguments) throws NoSuchAlgorithmException {
    long workNanos = Math.round(CYCLE_NANOS * Double.parseDouble(arguments[0]));
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    byte[] block = new byte[4096];
    while (true) {
      long start = System.nanoTime();
      while (System.nanoTime() - start < workNanos) {
        digest.update(block);
      }
      LockSupport.parkNanos(start + CYCLE_NANOS - System.nanoTime());
    }
  }
}
