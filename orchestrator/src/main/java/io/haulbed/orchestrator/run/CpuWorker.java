package io.haulbed.orchestrator.run;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.concurrent.locks.LockSupport;

/** The program that a partial {@code cpu-load} runs in a node. It hashes until it is killed. */
public final class CpuWorker {
  private static final long CYCLE_NANOS = 50_000_000;

  private CpuWorker() {}

  /** The argument is the share of each cycle that it works, from 0 to 1. */
  @SuppressWarnings("InfiniteLoop")
  public static void main(String[] arguments) throws NoSuchAlgorithmException {
    double share = Double.parseDouble(arguments[0]);
    long workNanos = Math.round(CYCLE_NANOS * share);
    MessageDigest digest = MessageDigest.getInstance("SHA-256");
    byte[] block = new byte[4096];
    long start = System.nanoTime();
    while (true) {
      while (System.nanoTime() - start < workNanos) {
        digest.update(block);
      }
      // Waiting for a core counts as load too, so a cycle that was held up rests for longer.
      start += Math.round((double) (System.nanoTime() - start) / share);
      while (start - System.nanoTime() > 0) {
        LockSupport.parkNanos(start - System.nanoTime());
      }
    }
  }
}
