package io.haulbed.controller.wan;

import java.util.Comparator;

/** What a path is shortest by. The other metric breaks ties. */
public enum Shortest implements Comparator<Cost> {
  HOPS,
  LATENCY;

  @Override
  public int compare(Cost a, Cost b) {
    int byHops = Integer.compare(a.hops(), b.hops());
    int byLatency = Long.compare(a.micros(), b.micros());
    return byLatency == 0 || (this == HOPS && byHops != 0) ? byHops : byLatency;
  }
}
