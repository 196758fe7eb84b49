package io.haulbed.controller.fuzz;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Arp;
import io.haulbed.controller.packet.Lldp;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.switches.Rules;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.Messages;
import io.haulbed.openflow.reroute.LinkFrames;
import java.nio.ByteBuffer;
import java.util.List;
import org.projectfloodlight.openflow.protocol.OFBadRequestCode;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketInReason;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFVersion;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFErrorCauseData;
import org.projectfloodlight.openflow.types.OFPort;

/** Sound messages of every kind that a switch sends up. A host goes by a number. */
final class SwitchMessages {
  private SwitchMessages() {}

  static List<byte[]> frames() {
    byte[] arp = Arp.probe(IPv4Address.of("10.9.0.1"));
    ByteBuffer.wrap(arp).put(6, mac(0x9901).getBytes());
    byte[] tagged = new byte[64];
    ByteBuffer.wrap(tagged).put(arp, 0, 12).putInt(0x8100_0007).put(arp, 12, 48);
    return List.of(
        arp,
        tagged,
        udp(0x9901, 0x9902),
        announcement(0x9902),
        LinkFrames.beacon(),
        new Lldp(1).probe(new SwitchPort(1, 1)));
  }

  static List<OFMessage> all() {
    Match match =
        FACTORY
            .buildMatch()
            .setExact(MatchField.IN_PORT, OFPort.of(1))
            .setExact(MatchField.ETH_SRC, mac(0x9901))
            .setExact(MatchField.ETH_DST, mac(0x9902))
            .setExact(MatchField.ETH_TYPE, EthType.IPv4)
            .setExact(MatchField.IPV4_DST, IPv4Address.of("10.9.0.2"))
            .build();
    var rule = Rules.add(Pipeline.PLAIN, 3, 100, match, List.of(Actions.output(OFPort.of(2))));
    return List.of(
        packetIn(1, udp(0x9901, 0x9902)),
        packetIn(2, announcement(0x9902)),
        portAdded(2),
        error(Messages.encode(rule)),
        FACTORY
            .buildFlowRemoved()
            .setMatch(match)
            .setCookie(rule.getCookie())
            .setPriority(100)
            .setTableId(rule.getTableId())
            .setReason(OFFlowRemovedReason.IDLE_TIMEOUT)
            .build(),
        FACTORY
            .buildFlowStatsReply()
            .setEntries(
                List.of(
                    FACTORY
                        .buildFlowStatsEntry()
                        .setMatch(match)
                        .setCookie(rule.getCookie())
                        .setPriority(100)
                        .setInstructions(rule.getInstructions())
                        .build()))
            .build());
  }

  static OFMessage packetIn(int port, byte[] frame) {
    return FACTORY
        .buildPacketIn()
        .setReason(OFPacketInReason.NO_MATCH)
        .setMatch(FACTORY.buildMatch().setExact(MatchField.IN_PORT, OFPort.of(port)).build())
        .setData(frame)
        .build();
  }

  static OFMessage error(byte[] quoted) {
    return FACTORY
        .errorMsgs()
        .buildBadRequestErrorMsg()
        .setCode(OFBadRequestCode.BAD_TYPE)
        .setData(OFErrorCauseData.of(quoted, OFVersion.OF_13))
        .build();
  }

  static OFMessage portAdded(int number) {
    return FACTORY.buildPortStatus().setReason(OFPortReason.ADD).setDesc(port(number)).build();
  }

  static OFPortDesc port(int number) {
    return FACTORY.buildPortDesc().setPortNo(OFPort.of(number)).build();
  }

  /** A broadcast, which shows where a host is. */
  static byte[] announcement(int host) {
    return ByteBuffer.wrap(udp(host, 0)).put(MacAddress.BROADCAST.getBytes()).array();
  }

  static byte[] udp(int from, int to) {
    return udp(from, to, 0);
  }

  /** Each number of a flow has another source address. */
  static byte[] udp(int from, int to, int flow) {
    return ByteBuffer.allocate(60)
        .put(mac(to).getBytes())
        .put(mac(from).getBytes())
        .putShort((short) 0x0800)
        .putLong(0x4500_002e_0000_0000L)
        .putInt(0x4011_0000)
        .putInt(0x0b00_0000 + flow)
        .putInt(0x0a09_0000 + to)
        .putLong(0x1000_1000_001a_0000L)
        .array();
  }

  private static MacAddress mac(int host) {
    return MacAddress.of(0x0600_0000_0000L + host);
  }
}
