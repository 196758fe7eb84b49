package io.haulbed.orchestrator.lab.machine;

import io.haulbed.orchestrator.lab.Outside;
import io.haulbed.orchestrator.lab.linux.Commands;
import io.haulbed.orchestrator.lab.linux.Proc;
import io.haulbed.orchestrator.results.Machine;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Describes this machine for the record of a run. */
public final class MachineFacts {
  private static final Pattern VERSION = Pattern.compile("\\d+\\.\\d+(\\.\\d+)?|\\d{8}");
  private static final Map<String, List<String>> VERSION_COMMANDS =
      Map.of(
          "openvswitch",
          List.of("ovs-vswitchd", "--version"),
          "iperf3",
          List.of("iperf3", "--version"),
          "ping",
          List.of("ping", "-V"),
          "iproute2",
          List.of("ip", "-V"),
          "nftables",
          List.of("nft", "--version"),
          "tcpdump",
          List.of("tcpdump", "--version"));

  private MachineFacts() {}

  /** With the versions of the tools that labs use. */
  public static Machine forLabs() {
    Map<String, String> tools = new TreeMap<>();
    VERSION_COMMANDS.forEach(
        (tool, command) ->
            tools.put(tool, find(VERSION, Commands.attempt(command, "").output(), 0)));
    Tool.ZEBRA
        .locate()
        .ifPresent(
            zebra ->
                tools.put(
                    "frr",
                    find(
                        VERSION,
                        Commands.attempt(List.of(zebra.toString(), "--version"), "").output(),
                        0)));
    return describe(tools);
  }

  /** For a study, which runs no tool. */
  public static Machine forStudies() {
    return describe(new TreeMap<>());
  }

  private static Machine describe(Map<String, String> tools) {
    tools.put("java", System.getProperty("java.version"));
    tools.put(
        "haulbed", String.valueOf(MachineFacts.class.getPackage().getImplementationVersion()));
    String cpu =
        find(
            Pattern.compile("(?m)^(?:model name|Model|CPU part)\\s*: (.*)"),
            Proc.read("/proc/cpuinfo"),
            1);
    long memory =
        1024
            * Long.parseLong(
                find(Pattern.compile("MemTotal:\\s+(\\d+)"), Proc.read("/proc/meminfo"), 1));
    return new Machine(
        System.getProperty("os.version"),
        cpu,
        Runtime.getRuntime().availableProcessors(),
        memory,
        tools,
        Outside.image(),
        Rootless.isActive() ? Rootless.lacks() : null);
  }

  private static String find(Pattern pattern, String text, int group) {
    Matcher match = pattern.matcher(text);
    return match.find() ? match.group(group) : "unknown";
  }
}
