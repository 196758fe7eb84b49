package io.haulbed.controller.mode.softmow.leaf;

import static io.haulbed.openflow.Messages.FACTORY;
import static java.util.Objects.requireNonNull;

import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.mode.softmow.protocol.Async;
import io.haulbed.controller.mode.softmow.protocol.Denied;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Conclude;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Estate;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Give;
import io.haulbed.controller.mode.softmow.protocol.TreeMessage.Share;
import io.haulbed.controller.mode.softmow.region.Post;
import io.haulbed.controller.mode.softmow.region.RegionController;
import io.haulbed.controller.packet.Frame;
import io.haulbed.controller.wan.Directory;
import io.haulbed.controller.wan.WanLayout;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.RefusedException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFControllerRole;
import org.projectfloodlight.openflow.protocol.OFErrorMsg;
import org.projectfloodlight.openflow.protocol.OFFlowRemoved;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The switches that are connected to one instance of a leaf. It is the master of its own, and a
 * slave of those that a takeover or a reconfiguration might give it.
 */
public final class Switchboard implements ConnectionListener {
  private static final Logger LOG = LoggerFactory.getLogger(Switchboard.class);

  private static final class Line {
    final Connection connection;
    final Set<Long> livePorts = new TreeSet<>();

    /** Null for a slave. */
    @Nullable MplsSwitch device;

    Line(Connection connection) {
      this.connection = connection;
    }
  }

  private record Duty(RegionController controller, FirstPackets firstPackets, Set<Long> own) {}

  private final Directory directory;
  private final Journal journal;
  private final Map<Long, Line> lines = new HashMap<>();
  private @Nullable Duty duty;

  public Switchboard(Directory directory, Journal journal) {
    this.directory = directory;
    this.journal = journal;
  }

  /** Makes this instance the master of some switches. */
  public void lead(Post post, RegionController controller, Set<Long> switches) {
    duty = new Duty(controller, new FirstPackets(post, controller), new HashSet<>(switches));
    List.copyOf(lines.values()).stream().filter(this::isOwn).forEach(this::claim);
  }

  public void standDown() {
    duty = null;
    lines
        .values()
        .forEach(
            line -> {
              line.device = null;
              Async.forget(role(line, OFControllerRole.ROLE_SLAVE));
            });
  }

  /** Takes a step of the reconfiguration protocol (section 5.3.2). */
  public CompletableFuture<? extends TreeMessage> reconfigure(TreeMessage step) {
    Duty now = requireNonNull(duty);
    if (step instanceof Share share) {
      Line line = line(share.dpid());
      if (line.device == null) {
        line.device = new MplsSwitch(line.connection, directory);
      }
      return role(line, OFControllerRole.ROLE_EQUAL);
    }
    if (step instanceof Give give) {
      Estate estate = now.controller().give(give.dpid());
      now.own().remove(give.dpid());
      Optional.ofNullable(lines.get(give.dpid())).ifPresent(line -> line.device = null);
      now.controller().detach(name(give.dpid()), "moved");
      return CompletableFuture.completedFuture(estate);
    }
    if (step instanceof Estate estate) {
      now.own().add(estate.dpid());
      Optional.ofNullable(lines.get(estate.dpid())).ifPresent(this::attach);
      return now.controller().take(estate);
    }
    Line line = line(((Conclude) step).dpid());
    if (!isOwn(line)) {
      line.device = null;
    }
    return role(line, isOwn(line) ? OFControllerRole.ROLE_MASTER : OFControllerRole.ROLE_SLAVE);
  }

  @Override
  public void connected(Connection connection, List<OFPortDesc> ports) {
    if (!directory.homes().containsKey(connection.dpid())) {
      connection.close("it is in no region");
      return;
    }
    Line line = new Line(connection);
    lines.put(connection.dpid(), line);
    ports.forEach(port -> notePort(line, port, true));
    if (isOwn(line)) {
      claim(line);
    } else {
      Async.forget(role(line, OFControllerRole.ROLE_SLAVE));
    }
  }

  @Override
  public void received(Connection connection, OFMessage message) {
    Line line = requireNonNull(lines.get(connection.dpid()));
    Duty now = duty;
    MplsSwitch device = line.device;
    if (message instanceof OFPortStatus status) {
      if (notePort(line, status.getDesc(), status.getReason() != OFPortReason.DELETE)
          && now != null) {
        now.controller()
            .update(name(connection.dpid()), PhysicalOffer.of(directory, line.livePorts));
      }
    } else if (message instanceof OFErrorMsg error) {
      journal.error(connection.dpid(), RefusedException.describe(error));
    } else if (now != null && device != null && message instanceof OFPacketIn packet) {
      inPort(line, packet.getMatch())
          .ifPresent(port -> packetIn(now, device, port, packet.getData()));
    } else if (now != null && device != null && message instanceof OFFlowRemoved removed) {
      inPort(line, removed.getMatch())
          .flatMap(port -> MplsSwitch.idle(port, removed))
          .ifPresent(release -> Async.forget(now.controller().request(release)));
    }
  }

  @Override
  public void disconnected(Connection connection, String reason) {
    Line line = lines.remove(connection.dpid());
    if (line == null) {
      LOG.warn("switch {} is turned away: {}", name(connection.dpid()), reason);
    } else if (isOwn(line)) {
      journal.switchDown(connection.dpid(), reason);
      requireNonNull(duty).controller().detach(name(connection.dpid()), "switch-down");
    }
  }

  private void packetIn(Duty now, MplsSwitch device, long port, byte[] bytes) {
    Frame frame = Frame.read(bytes);
    WanLayout.Site site = directory.site(port).orElse(null);
    if (frame != null && site != null) {
      now.firstPackets().take(device, port, site, frame);
    } else if (frame != null && frame.is(EthType.LLDP)) {
      ProbeFrames.read(bytes).ifPresent(probe -> now.controller().heard(port, probe));
    }
  }

  /** The switch takes messages in order, so nothing need wait for the role. */
  private void claim(Line line) {
    Async.onFailure(
        role(line, OFControllerRole.ROLE_MASTER),
        denied -> line.connection.close("it refused the master role"));
    attach(line);
    journal.switchUp(line.connection.dpid());
  }

  private void attach(Line line) {
    MplsSwitch device = new MplsSwitch(line.connection, directory);
    line.device = device;
    Async.onFailure(device.prepare(), denied -> line.connection.close("it could not be prepared"));
    requireNonNull(duty)
        .controller()
        .attach(name(line.connection.dpid()), device, PhysicalOffer.of(directory, line.livePorts));
  }

  /** The election and the management plane keep masters apart, so the generation never changes. */
  private static CompletableFuture<TreeMessage> role(Line line, OFControllerRole role) {
    return line.connection
        .request(FACTORY.buildRoleRequest().setRole(role).setGenerationId(U64.ZERO).build())
        .thenApply(reply -> TreeMessage.DONE);
  }

  private boolean notePort(Line line, OFPortDesc port, boolean exists) {
    boolean live =
        exists
            && !port.getState().contains(OFPortState.LINK_DOWN)
            && !port.getConfig().contains(OFPortConfig.PORT_DOWN);
    return id(line, port.getPortNo())
        .map(id -> live ? line.livePorts.add(id) : line.livePorts.remove(id))
        .orElse(false);
  }

  private Optional<Long> inPort(Line line, Match match) {
    return Optional.ofNullable(match.get(MatchField.IN_PORT)).flatMap(port -> id(line, port));
  }

  private Optional<Long> id(Line line, OFPort port) {
    return Optional.of(port.getPortNumber())
        .filter(number -> number > 0 && number <= Directory.HIGHEST_PORT)
        .map(number -> directory.port(line.connection.dpid(), number));
  }

  private boolean isOwn(Line line) {
    return duty != null && duty.own().contains(line.connection.dpid());
  }

  private Line line(long dpid) {
    Line line = lines.get(dpid);
    if (line == null) {
      throw new Denied(
          Denied.UNAVAILABLE, "switch " + name(dpid) + " is not connected to both leaves");
    }
    return line;
  }

  private static String name(long dpid) {
    return Long.toUnsignedString(dpid);
  }
}
