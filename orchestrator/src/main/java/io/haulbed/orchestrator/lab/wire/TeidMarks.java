package io.haulbed.orchestrator.lab.wire;

import io.haulbed.orchestrator.lab.LabException;
import io.haulbed.orchestrator.lab.linux.Nftables;
import io.haulbed.orchestrator.plan.Plan;
import io.haulbed.orchestrator.plan.PlannedHost;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Copies the TEID of each GTP-U data packet into its source MAC, where it leaves its host. Open
 * vSwitch cannot match a TEID in transit, but it can match that. The IP packet is not touched.
 */
public final class TeidMarks {
  private static final String TABLE = "netdev teid";
  private static final String PREFIX = "4647";
  private static final String RULE =
      "meta protocol ip udp dport 2152 @th,72,8 0xff @ll,48,16 set 0x"
          + PREFIX
          + " @ll,64,32 set @th,96,32";

  private TeidMarks() {}

  /** The source MAC that a switch sees. */
  public static String mac(long teid) {
    return HexFormat.ofDelimiter(":")
        .formatHex(HexFormat.of().parseHex(PREFIX + HexFormat.of().toHexDigits((int) teid)));
  }

  static void install(Nftables nftables, Plan plan) {
    Set<String> hosts = plan.hosts().stream().map(PlannedHost::name).collect(Collectors.toSet());
    List<String> devices =
        plan.links().stream()
            .flatMap(link -> Direction.of(link).stream())
            .filter(direction -> hosts.contains(direction.sender().node()))
            .map(Direction::entry)
            .toList();
    nftables.run(
        "add table "
            + TABLE
            + "\n"
            + devices.stream()
                .map(
                    device ->
                        "add chain "
                            + TABLE
                            + " "
                            + device
                            + " { type filter hook ingress device "
                            + device
                            + " priority -10; }\n"
                            + "add rule "
                            + TABLE
                            + " "
                            + device
                            + " "
                            + RULE
                            + "\n")
                .collect(Collectors.joining()));
    String shown = nftables.run("list table " + TABLE);
    if (shown.lines().filter(line -> line.contains("set @th,96,32")).count() != devices.size()) {
      throw new LabException("the kernel did not keep the rules that mark GTP-U packets: " + shown);
    }
  }
}
