package io.haulbed.orchestrator.convert.mininet;

import io.haulbed.orchestrator.convert.Draft;
import io.haulbed.orchestrator.convert.Omissions;
import io.haulbed.orchestrator.scenario.UniqueNames;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Turns {@code mn --test} into flows, one test after the other. */
final class MnTests {
  /** Above this, a flow for each pair would bury the scenario. */
  private static final int MAX_PINGALL_HOSTS = 8;

  private static final int PING_SECONDS = 1;
  private static final int IPERF_SECONDS = 5;

  private final Draft draft;
  private final List<String> hosts;
  private final Omissions omissions;
  private final UniqueNames names = new UniqueNames();
  private int start;

  MnTests(Draft draft, List<String> hosts, Omissions omissions) {
    this.draft = draft;
    this.hosts = hosts;
    this.omissions = omissions;
  }

  void add(String test) {
    String name = test.toLowerCase(Locale.ROOT);
    if (name.equals("none") || name.equals("build")) {
      return;
    }
    if (hosts.size() < 2) {
      omissions.add("--test " + test + ", as there are fewer than two hosts");
      return;
    }
    switch (name) {
      case "all" -> List.of("pingall", "iperf").forEach(this::add);
      case "pingall" -> pingAll();
      case "pingpair" -> {
        flow(name, "ping", 0, 1, PING_SECONDS);
        start += PING_SECONDS;
      }
      case "iperf", "iperfudp" -> {
        flow(name, name.equals("iperf") ? "tcp" : "udp", 0, hosts.size() - 1, IPERF_SECONDS);
        start += IPERF_SECONDS;
      }
      default -> omissions.add("--test " + test + "; write it under 'traffic'");
    }
  }

  private void pingAll() {
    if (hosts.size() > MAX_PINGALL_HOSTS) {
      omissions.add("--test pingall, as there are more than " + MAX_PINGALL_HOSTS + " hosts");
      return;
    }
    for (int from = 0; from < hosts.size(); from++) {
      for (int to = from + 1; to < hosts.size(); to++) {
        flow("ping-" + (from + 1) + "-" + (to + 1), "ping", from, to, PING_SECONDS);
      }
    }
    start += PING_SECONDS;
  }

  private void flow(String name, String type, int from, int to, int seconds) {
    Map<String, Object> values = new LinkedHashMap<>();
    if (type.equals("udp")) {
      values.put("rate", "10Mbit");
    }
    if (start > 0) {
      values.put("start", start + "s");
    }
    values.put("for", seconds + "s");
    draft.add(new Draft.Flow(names.claim(name), type, hosts.get(from), hosts.get(to), values));
  }
}
