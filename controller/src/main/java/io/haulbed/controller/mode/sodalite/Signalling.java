package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.switches.Command;
import io.haulbed.openflow.Messages;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The OpenFlow messages that one operation sends to the switches (section V-B). */
final class Signalling {
  private static final int BARRIER_BYTES = 8;

  record Bytes(int total, int mostToOneSwitch) {}

  private final List<List<Command>> rounds = new ArrayList<>();

  /** Notes commands that end with a barrier to each of their switches. */
  void add(List<Command> round) {
    rounds.add(round);
  }

  /** Encodes every message to learn its length, so only an operation that reports it pays. */
  Bytes count() {
    Map<Long, Integer> bytes = new HashMap<>();
    for (List<Command> round : rounds) {
      Set<Long> switches = new HashSet<>();
      for (Command command : round) {
        int barrier = switches.add(command.dpid()) ? BARRIER_BYTES : 0;
        bytes.merge(
            command.dpid(), Messages.encode(command.message()).length + barrier, Integer::sum);
      }
    }
    return new Bytes(
        bytes.values().stream().reduce(0, Integer::sum),
        bytes.values().stream().reduce(0, Math::max));
  }
}
