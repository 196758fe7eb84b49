package io.haulbed.openflow.telemetry;

import static com.google.common.base.Preconditions.checkArgument;

import java.time.Duration;

/** The agent says hello once, and then answers each poll with its reports and an end. */
public sealed interface Message {
  /** The most reports in one answer. */
  int MOST_REPORTS = 256;

  record Hello(long dpid) implements Message {}

  /** The interval lets the agent notice a controller that has vanished. */
  record Poll(Duration interval) implements Message {
    public Poll {
      checkArgument(interval.toMillis() > 0, "the poll interval must be at least 1 ms");
    }
  }

  /** The age is the time since the sample's end, as the two clocks may differ. */
  record Report(Duration age, Sample sample) implements Message {
    public Report {
      checkArgument(!age.isNegative(), "an age is negative");
    }
  }

  record End() implements Message {}
}
