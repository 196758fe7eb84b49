package io.haulbed.controller.switches;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.controller.packet.Frame;
import io.haulbed.openflow.Actions;
import io.haulbed.openflow.hybrid.HybridNode;
import java.util.List;
import java.util.Locale;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.TableId;

/** How the switches' tables are laid out, and what follows from that for rules and packets. */
public enum Pipeline {
  /** The controller has the whole switch, and hosts address each other's MACs. */
  PLAIN(TableId.ZERO),

  /**
   * Every rule is there ahead of time. Only discovery's probes come up, and ports are watched by
   * BFD.
   */
  PROACTIVE(TableId.ZERO) {
    @Override
    Match sentUp() {
      return FACTORY.buildMatch().setExact(MatchField.ETH_TYPE, EthType.LLDP).build();
    }

    @Override
    boolean isLive(OFPortDesc port) {
      return super.isLive(port) && port.getState().contains(OFPortState.LIVE);
    }
  },

  /**
   * The controller has one table of a hybrid node, where every packet is tagged and is addressed to
   * a router's MAC (the hybrid-SDN paper's section 3.2.1).
   */
  HYBRID(HybridNode.CONTROLLER_TABLE) {
    @Override
    public boolean routesByIp() {
      return true;
    }

    @Override
    public List<OFAction> beforeHost(MacAddress host) {
      return List.of(Actions.popTag(), Actions.setDestination(host));
    }

    @Override
    boolean manages(int port) {
      return HybridNode.isPhysical(port);
    }

    @Override
    public Match.Builder newMatch() {
      // A switch refuses a rule that pops a tag which it has not matched.
      return FACTORY.buildMatch().setExact(MatchField.VLAN_VID, HybridNode.CONTROLLED);
    }

    @Override
    Frame unwrap(Frame frame) {
      // Table 0 refuses tagged frames from a host's port, resubmitted ones included.
      return frame.untagged();
    }

    @Override
    List<OFAction> wrap() {
      return Actions.pushTag(HybridNode.CONTROLLED);
    }
  };

  private final short table;

  Pipeline(TableId table) {
    this.table = table.getValue();
  }

  /** The spelling on the command line. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Where the modes' rules and the table-miss rule go. */
  TableId table() {
    return TableId.of(table);
  }

  /** Whether only its IP addresses say which hosts a packet is between. */
  public boolean routesByIp() {
    return false;
  }

  /** What the last rule of a path does before its output. */
  public List<OFAction> beforeHost(MacAddress host) {
    return List.of();
  }

  /** A match of all that reaches the controller's table, to be narrowed. */
  public Match.Builder newMatch() {
    return FACTORY.buildMatch();
  }

  boolean manages(int port) {
    // Reserved ports have the highest unsigned numbers, which are negative as an int.
    return port > 0;
  }

  /** What goes to the controller if no other rule matches it. */
  Match sentUp() {
    return FACTORY.buildMatch().build();
  }

  boolean isLive(OFPortDesc port) {
    return !port.getState().contains(OFPortState.LINK_DOWN)
        && !port.getConfig().contains(OFPortConfig.PORT_DOWN);
  }

  /** The frame of a packet-in, as its host sent it. */
  Frame unwrap(Frame frame) {
    return frame;
  }

  /** Undoes {@link #unwrap}. */
  List<OFAction> wrap() {
    return List.of();
  }
}
