package io.haulbed.orchestrator.kills;

/** What is done to a victim. */
public enum Blow {
  KILL(9),
  TERM(15),
  INT(2),
  /** SIGKILL, just before the run ends. */
  LATE_KILL(9),
  LATE_TERM(15),
  /** SIGSTOP, for good. */
  FREEZE(19),
  /** SIGSTOP, and later SIGCONT. */
  PAUSE(19);

  private final int signal;

  Blow(int signal) {
    this.signal = signal;
  }

  int signal() {
    return signal;
  }

  boolean isLate() {
    return this == LATE_KILL || this == LATE_TERM;
  }

  boolean suspends() {
    return this == FREEZE || this == PAUSE;
  }
}
