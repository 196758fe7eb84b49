package io.haulbed.orchestrator.radio;

import java.util.OptionalLong;
import java.util.Random;

/**
 * A sender's attempts after frames that got no ACK, with 802.11's binary exponential backoff. A
 * frame is given up after seven retries, and the count goes on with the next. It only finds out
 * whether a link is dead: a retry that gets through does not bring the lost frame back.
 */
public final class Retries {
  /** No retry is due. */
  public static final long NEVER = Long.MAX_VALUE;

  private static final int RETRIES_PER_FRAME = 7;
  private static final long DIFS_NANOS = 34_000;
  private static final long SLOT_NANOS = 9_000;
  private static final int FIRST_WINDOW = 16;
  private static final int LARGEST_WINDOW = 1024;

  private final Random random;
  private double lossChance;
  private long due = NEVER;
  private long frameNanos;
  private long firstTry;
  private int failures;
  private int ofThisFrame;
  private int waitingFrames;

  public Retries(Random random) {
    this.random = random;
  }

  /** What the link now does to each attempt. */
  public void setLossChance(double chance) {
    lossChance = chance;
    failures = chance < 1 ? 0 : failures;
  }

  /** A frame's first attempt has failed. Each further one is on the air for that long. */
  public void lost(long now, long onAirNanos) {
    frameNanos = onAirNanos;
    if (due == NEVER) {
      begin(now);
    } else {
      waitingFrames++;
    }
  }

  public long due() {
    return due;
  }

  /** Makes the attempts that are due. If they reach the limit, says when the first one failed. */
  public OptionalLong advance(long now, int limit) {
    while (due <= now) {
      boolean failed = random.nextDouble() < lossChance;
      if (!failed || ++failures >= limit) {
        failures = 0;
        waitingFrames = 0;
        due = NEVER;
        return failed ? OptionalLong.of(firstTry) : OptionalLong.empty();
      }
      if (++ofThisFrame < RETRIES_PER_FRAME) {
        due += backoff();
      } else if (waitingFrames > 0) {
        waitingFrames--;
        begin(due);
      } else {
        due = NEVER;
      }
    }
    return OptionalLong.empty();
  }

  private void begin(long now) {
    // Only lost frames are seen here. On a link that is not dead, another may have got through.
    if (failures == 0 || random.nextDouble() >= lossChance) {
      failures = 0;
      firstTry = now;
    }
    ofThisFrame = 0;
    due = now + backoff();
  }

  private long backoff() {
    return DIFS_NANOS
        + SLOT_NANOS * random.nextInt(Math.min(LARGEST_WINDOW, FIRST_WINDOW << (ofThisFrame + 1)))
        + frameNanos;
  }
}
