package io.haulbed.controller.switches;

import static io.haulbed.openflow.Messages.FACTORY;
import static java.util.Objects.requireNonNull;

import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.packet.Packet;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.RefusedException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFFlowRemovedReason;
import org.projectfloodlight.openflow.protocol.OFFlowStatsEntry;
import org.projectfloodlight.openflow.protocol.OFFlowStatsReply;
import org.projectfloodlight.openflow.protocol.OFFlowStatsRequest;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.OFGroup;
import org.projectfloodlight.openflow.types.OFPort;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Prepares each switch that connects and turns its messages into events. Its rules are read, not
 * cleared, so traffic goes on while a restarted controller catches up.
 */
public final class SwitchReception implements ConnectionListener {
  private static final Logger LOG = LoggerFactory.getLogger(SwitchReception.class);

  /** Later ones are journalled ever more rarely, so that they cannot fill the disk. */
  private static final int ERRORS_IN_FULL = 1000;

  private final Switches switches;
  private final Journal journal;
  private final SwitchListener listener;
  private final Map<Long, Set<SwitchPort>> livePorts = new HashMap<>();
  private final Map<Long, Long> errors = new HashMap<>();

  public SwitchReception(Switches switches, Journal journal, SwitchListener listener) {
    this.switches = switches;
    this.journal = journal;
    this.listener = listener;
  }

  @Override
  public void connected(Connection connection, List<OFPortDesc> ports) {
    livePorts.put(connection.dpid(), new LinkedHashSet<>());
    if (ports.size() > Connection.MOST_PORTS) {
      connection.close(Connection.TOO_MANY_PORTS);
      return;
    }
    for (OFPortDesc port : ports) {
      portChanged(connection.dpid(), port.getPortNo(), isLive(port));
    }
    prepare(connection);
  }

  @Override
  public void received(Connection connection, OFMessage message) {
    long dpid = connection.dpid();
    if (message instanceof OFPacketIn packetIn) {
      packetIn(dpid, packetIn);
    } else if (message instanceof OFPortStatus status) {
      portChanged(
          dpid,
          status.getDesc().getPortNo(),
          status.getReason() != OFPortReason.DELETE && isLive(status.getDesc()));
      if (requireNonNull(livePorts.get(dpid)).size() > Connection.MOST_PORTS) {
        connection.close(Connection.TOO_MANY_PORTS);
      }
    } else if (message instanceof OFErrorMsg error) {
      long count = errors.merge(dpid, 1L, Long::sum);
      if (count <= ERRORS_IN_FULL || Long.bitCount(count) == 1) {
        journal.error(dpid, RefusedException.describe(error));
      }
    } else if (message instanceof OFFlowRemoved removed
        && removed.getPriority() == 0
        && removed.getTableId().equals(switches.pipeline().table())
        && isReady(dpid)) {
      takeDown(dpid, "its table-miss rule was removed");
      prepare(connection);
    } else if (message instanceof OFFlowRemoved removed
        && removed.getReason() == OFFlowRemovedReason.IDLE_TIMEOUT
        && removed.getCookie().applyMask(Rules.OWNER_MASK).equals(Rules.OWNER)
        && isReady(dpid)) {
      listener.ruleExpired(dpid, removed);
    }
  }

  @Override
  public void disconnected(Connection connection, String reason) {
    livePorts.remove(connection.dpid());
    errors.remove(connection.dpid());
    if (isReady(connection.dpid())) {
      takeDown(connection.dpid(), reason);
    } else {
      LOG.warn(
          "switch {} left before it was ready: {}",
          Long.toUnsignedString(connection.dpid()),
          reason);
    }
  }

  private void prepare(Connection connection) {
    OFFlowStatsRequest ownRules =
        FACTORY
            .buildFlowStatsRequest()
            .setTableId(switches.pipeline().table())
            .setOutPort(OFPort.ANY)
            .setOutGroup(OFGroup.ANY)
            .setCookie(Rules.OWNER)
            .setCookieMask(Rules.OWNER_MASK)
            .build();
    connection
        .requestParts(ownRules)
        .thenAcceptBoth(
            connection.apply(List.of(Rules.tableMiss(switches.pipeline()))),
            (parts, confirmed) -> bringUp(connection, parts))
        .exceptionally(
            failure -> {
              connection.close("it could not be prepared: " + failure.getMessage());
              return null;
            });
  }

  private void bringUp(Connection connection, List<OFFlowStatsReply> parts) {
    long dpid = connection.dpid();
    List<OFFlowStatsEntry> rules = new ArrayList<>();
    parts.forEach(part -> rules.addAll(part.getEntries()));
    switches.add(connection);
    journal.switchUp(dpid);
    listener.switchUp(dpid, List.copyOf(requireNonNull(livePorts.get(dpid))), rules);
  }

  private void takeDown(long dpid, String reason) {
    switches.remove(dpid);
    journal.switchDown(dpid, reason);
    listener.switchDown(dpid);
  }

  private void portChanged(long dpid, OFPort number, boolean live) {
    if (!isManaged(number)) {
      return;
    }
    SwitchPort port = new SwitchPort(dpid, number.getPortNumber());
    Set<SwitchPort> ports = requireNonNull(livePorts.get(dpid));
    boolean changed = live ? ports.add(port) : ports.remove(port);
    if (changed && isReady(dpid)) {
      listener.portChanged(port, live);
    }
  }

  private void packetIn(long dpid, OFPacketIn message) {
    OFPort number = message.getMatch().get(MatchField.IN_PORT);
    Frame frame = Frame.read(message.getData());
    if (frame != null && number != null && isManaged(number) && isReady(dpid)) {
      listener.packetIn(
          new Packet(
              new SwitchPort(dpid, number.getPortNumber()), switches.pipeline().unwrap(frame)));
    }
  }

  private boolean isReady(long dpid) {
    return switches.connection(dpid) != null;
  }

  private boolean isManaged(OFPort port) {
    return switches.pipeline().manages(port.getPortNumber());
  }

  private boolean isLive(OFPortDesc port) {
    return switches.pipeline().isLive(port);
  }
}
