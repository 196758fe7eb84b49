package io.haulbed.controller.mode.sodalite;

import io.haulbed.controller.switches.Command;
import io.haulbed.openflow.Messages;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The OpenFlow bytes that one operation sends to each switch (section V-B). */
final class Signalling {
  private static final int BARRIER_BYTES = 8;

  private final Map<Long, Integer> bytes = new HashMap<>();

  void count(List<Command> commands) {
    commands.forEach(
        command ->
            bytes.merge(command.dpid(), Messages.encode(command.message()).length, Integer::sum));
    commands.stream()
        .map(Command::dpid)
        .distinct()
        .forEach(dpid -> bytes.merge(dpid, BARRIER_BYTES, Integer::sum));
  }

  int total() {
    return bytes.values().stream().mapToInt(Integer::intValue).sum();
  }

  int mostToOneSwitch() {
    return bytes.values().stream().mapToInt(Integer::intValue).max().orElse(0);
  }
}
