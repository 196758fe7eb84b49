package io.haulbed.orchestrator.reader.source;

import java.time.Duration;

/** The most that input may ask for. Each is far above real use, and is checked before the work. */
public final class Limits {
  public static final int FILE_BYTES = 4_000_000;
  public static final int LINE_CHARACTERS = 250_000;
  public static final int NESTING = 32;

  /** Keys and values in a YAML file, counting each alias as a copy. */
  public static final int YAML_VALUES = 1_000_000;

  public static final int NAME_CHARACTERS = 64;
  public static final int NODES = 10_000;
  public static final int LINKS = 30_000;
  public static final int FLOWS = 5_000;
  public static final int EVENTS = 50_000;
  public static final int FLAPS = 10_000;
  public static final int WAYPOINTS = 10_000;

  /** Radios, times the places that their nodes stand at and move through. */
  public static final long RADIO_DISTANCES = 10_000_000;

  public static final int TRACE_ROWS = 100_000;

  /** All the profiles and traces that one scenario file names. */
  public static final int PROFILE_BYTES = 16_000_000;

  /** Variants times repetitions. */
  public static final int RUNS = 10_000;

  /** Each file that a command names and the results folder keeps. */
  public static final int COMMAND_FILE_BYTES = 16_000_000;

  public static final int PROBLEMS = 500;
  public static final Duration RUN_TIME = Duration.ofDays(7);

  private Limits() {}
}
