package io.haulbed.orchestrator.kills;

import io.haulbed.orchestrator.lab.linux.Proc;
import java.util.regex.Pattern;

/** A process of a run, and the words by which the run must name it when it dies. */
public enum Victim {
  VSWITCHD("^ovs-vswitchd ", "ovs-vswitchd of s"),
  OVSDB("^ovsdb-server ", "ovsdb-server of s"),
  CONTROLLER("^\\S*java .*/controller.jar ", "the controller"),
  AGENT("^\\S*java .*/node-agent.jar ", "the node agents"),
  ZEBRA("^\\S*/zebra ", "zebra of s"),
  OSPFD("^\\S*/ospfd ", "ospfd of s"),
  SENDER("^iperf3 .*--client .*--congestion ", "iperf3's sender"),
  RECEIVER("^iperf3 .*--server ", "iperf3's receiver"),
  PING("^ping ", "ping "),
  TCPDUMP("^tcpdump ", "tcpdump"),
  IP("^ip .*-batch ", "the lab's ip helper"),
  TC("^tc .*-batch ", "the lab's tc helper"),
  HOLDER("^unshare .* haulbed-lab ", "its holder process");

  private final String commandLine;
  private final String title;

  Victim(String commandLine, String title) {
    this.commandLine = commandLine;
    this.title = title;
  }

  String title() {
    return title;
  }

  boolean needsHybridNodes() {
    return this == AGENT || this == ZEBRA || this == OSPFD;
  }

  boolean is(ProcessHandle process) {
    String words = Proc.read("/proc/" + process.pid() + "/cmdline").replace('\0', ' ');
    return Pattern.compile(commandLine).matcher(words).find();
  }
}
