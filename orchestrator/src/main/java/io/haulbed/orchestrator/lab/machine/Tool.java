package io.haulbed.orchestrator.lab.machine;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** The programs that a lab runs, with the Debian packages that hold them. */
public enum Tool {
  UNSHARE("unshare", "util-linux"),
  NSENTER("nsenter", "util-linux"),
  SETSID("setsid", "util-linux"),
  SETPRIV("setpriv", "util-linux"),
  CHRT("chrt", "util-linux"),
  MOUNT("mount", "mount"),
  IP("ip", "iproute2"),
  TC("tc", "iproute2"),
  NFT("nft", "nftables"),
  OVS_VSWITCHD("ovs-vswitchd", "openvswitch-switch"),
  OVSDB_SERVER("ovsdb-server", "openvswitch-switch"),
  OVS_VSCTL("ovs-vsctl", "openvswitch-switch"),
  OVS_OFCTL("ovs-ofctl", "openvswitch-common"),
  PING("ping", "iputils-ping"),
  IPERF3("iperf3", "iperf3"),
  TCPDUMP("tcpdump", "tcpdump"),
  ZEBRA("zebra", "frr"),
  OSPFD("ospfd", "frr");

  /** FRR keeps its daemons off the PATH. */
  private static final String FRR_FOLDERS = ":/usr/lib/frr:/usr/libexec/frr";

  private final String program;
  private final String debianPackage;

  Tool(String program, String debianPackage) {
    this.program = program;
    this.debianPackage = debianPackage;
  }

  public String program() {
    return program;
  }

  public String debianPackage() {
    return debianPackage;
  }

  public Optional<Path> locate() {
    return Stream.of((System.getenv().getOrDefault("PATH", "") + FRR_FOLDERS).split(":", -1))
        .map(folder -> Path.of(folder, program))
        .filter(Files::isExecutable)
        .findFirst();
  }

  /** Whether only labs with routers need it. */
  public boolean isForRouters() {
    return debianPackage.equals("frr");
  }

  public static List<Tool> missing(boolean withRouters) {
    return Stream.of(values())
        .filter(tool -> withRouters || !tool.isForRouters())
        .filter(tool -> tool.locate().isEmpty())
        .toList();
  }

  public static List<String> packages(List<Tool> tools) {
    return tools.stream().map(Tool::debianPackage).distinct().toList();
  }

  public static String installCommand(List<Tool> tools) {
    return "sudo apt-get install " + String.join(" ", packages(tools));
  }
}
