package io.haulbed.agent.reroute;

import static io.haulbed.openflow.Messages.FACTORY;

import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.Scheduler;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.reroute.LinkFrames;
import io.haulbed.openflow.reroute.RuleCookie;
import io.haulbed.openflow.reroute.Tunnels;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.OFPortConfig;
import org.projectfloodlight.openflow.protocol.OFPortDesc;
import org.projectfloodlight.openflow.protocol.OFPortReason;
import org.projectfloodlight.openflow.protocol.OFPortState;
import org.projectfloodlight.openflow.protocol.OFPortStatus;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFPort;

/** One node's fast local reroute. All of it runs on the scheduler's thread. */
public final class RerouteAgent implements ConnectionListener, RetrySocket.Listener {
  /** Packets that were already on their way back bring no news for this long. */
  private static final Duration ECHO = Duration.ofSeconds(1);

  /** For a neighbour's agent to start, and its first beacon to cross a long link. */
  private static final Duration FIRST_BEACON_GRACE = Duration.ofSeconds(2);

  private static final int IP_DESTINATION_OFFSET = 30;
  private static final int FROM_ACTIONS = 1 << 1;
  private static final int EVERY_PORT_CHANGE = 0b111;

  private record Tunnel(MacAddress versioned, IPv4Address receiver) {}

  private final String node;
  private final List<Integer> trunks;
  private final Beacons beacons;
  private final long interval;
  private final BeaconWatch watch;
  private final Scheduler scheduler;
  private final JournalWriter journal;
  private final Set<Integer> withCarrier = new TreeSet<>();
  private final Set<Tunnel> turned = new HashSet<>();
  private @Nullable Connection connection;
  private boolean announced;

  public RerouteAgent(
      String node,
      List<Integer> trunks,
      Beacons beacons,
      Duration interval,
      int mostMissed,
      Scheduler scheduler,
      JournalWriter journal) {
    this.node = node;
    this.trunks = trunks;
    this.beacons = beacons;
    this.scheduler = scheduler;
    this.journal = journal;
    this.interval = interval.toNanos();
    watch =
        new BeaconWatch(
            beacons,
            (int) FIRST_BEACON_GRACE.dividedBy(interval),
            mostMissed,
            this::receivedFrames,
            (port, heard) -> linkDead(port, "beacons", heard, scheduler.nanos()));
  }

  /** Sends the first beacons after the phase. */
  public void startBeacons(Duration phase) {
    tickAt(scheduler.nanos() + phase.toNanos());
  }

  /** From now on, missed beacons raise an alarm. */
  public void startWatching() {
    watch.begin();
  }

  @Override
  public void connected(Connection opened, List<OFPortDesc> ports) {
    connection = opened;
    // A management connection hears of nothing until it asks.
    opened.send(FACTORY.buildSetConfig().setMissSendLen(0xffff).build());
    opened.send(
        FACTORY
            .buildAsyncSet()
            .setPacketInMaskEqualMaster(FROM_ACTIONS)
            .setPortStatusMaskEqualMaster(EVERY_PORT_CHANGE)
            .build());
    withCarrier.clear();
    ports.forEach(port -> portChanged(port, true));
    trunks.stream()
        .filter(port -> !withCarrier.contains(port))
        .forEach(port -> Reroutes.awayFrom(port, trunks).forEach(opened::send));
  }

  @Override
  public void received(Connection from, OFMessage message) {
    if (message instanceof OFPortStatus status) {
      portChanged(status.getDesc(), status.getReason() != OFPortReason.DELETE);
    } else if (message instanceof OFPacketIn packet) {
      RuleCookie hit = RuleCookie.unpack(packet.getCookie());
      if (hit != null && packet.getData().length >= IP_DESTINATION_OFFSET + Integer.BYTES) {
        cameBack(hit, packet.getData());
      }
    }
  }

  /** A node whose switch is gone forwards nothing, so its beacons stop too. */
  @Override
  public void disconnected(Connection closed, String reason) {
    connection = null;
    withCarrier.clear();
  }

  @Override
  public void limitReached(int port, long firstTryNanos, long nanos) {
    if (withCarrier.contains(port)) {
      linkDead(port, "retries", firstTryNanos, nanos);
    }
  }

  private void tickAt(long due) {
    scheduler.after(
        Duration.ofNanos(Math.max(0, due - scheduler.nanos())),
        () -> {
          // A tick that is very late is not made up for: two close together would count a beacon
          // missed.
          long late = scheduler.nanos() - due;
          tickAt(due + (late + interval / 2) / interval * interval + interval);
          watch.tick(withCarrier, scheduler.nanos());
          if (!announced && connection != null && watch.hears(withCarrier)) {
            announced = true;
            append("beacons-heard", json -> json.writeBooleanField("watching", true));
          }
        });
  }

  private void portChanged(OFPortDesc port, boolean exists) {
    int number = port.getPortNo().getPortNumber();
    if (!trunks.contains(number)) {
      return;
    }
    if (exists
        && !port.getState().contains(OFPortState.LINK_DOWN)
        && !port.getConfig().contains(OFPortConfig.PORT_DOWN)) {
      beacons.attach(number, port.getName());
      withCarrier.add(number);
    } else if (withCarrier.remove(number)) {
      linkDead(number, "carrier", null, scheduler.nanos());
    }
  }

  /** Reroutes even if the break is old news, since the controller may have used the link again. */
  private void linkDead(int port, String cause, @Nullable Long lastGoodNanos, long nanos) {
    boolean news = watch.markDead(port, nanos);
    List<OFMessage> messages = new ArrayList<>(Reroutes.awayFrom(port, trunks));
    if (withCarrier.contains(port)) {
      messages.add(LinkFrames.alarm(port));
    }
    apply(
        messages,
        () -> {
          if (news) {
            append(
                "link-alarm",
                json -> {
                  json.writeNumberField("port", port);
                  json.writeStringField("cause", cause);
                  if (lastGoodNanos != null) {
                    json.writeNumberField("detection_ms", (nanos - lastGoodNanos) / 1e6);
                  }
                  json.writeNumberField("agent_ms", (scheduler.nanos() - nanos) / 1e6);
                });
          }
        });
  }

  private void cameBack(RuleCookie hit, byte[] frame) {
    long start = scheduler.nanos();
    Tunnel tunnel =
        new Tunnel(
            MacAddress.of(Arrays.copyOfRange(frame, 6, 12)),
            IPv4Address.of(ByteBuffer.wrap(frame).getInt(IP_DESTINATION_OFFSET)));
    if (turned.add(tunnel)) {
      scheduler.after(ECHO, () -> turned.remove(tunnel));
      apply(
          Reroutes.after(hit, tunnel.versioned(), tunnel.receiver()),
          () ->
              append(
                  "local-reroute",
                  json -> {
                    json.writeNumberField("teid", Tunnels.teid(tunnel.versioned()));
                    json.writeStringField("role", hit.role().label());
                    json.writeNumberField("agent_ms", (scheduler.nanos() - start) / 1e6);
                  }));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A switch that is gone has no rules to change.
  private void apply(List<OFMessage> messages, Runnable confirmed) {
    if (connection != null) {
      connection.apply(messages).thenRun(confirmed);
    }
  }

  private CompletableFuture<Map<Integer, Long>> receivedFrames() {
    if (connection == null) {
      return CompletableFuture.failedFuture(new ClosedChannelException());
    }
    return connection
        .requestParts(FACTORY.buildPortStatsRequest().setPortNo(OFPort.ANY).build())
        .thenApply(
            parts ->
                parts.stream()
                    .flatMap(part -> part.getEntries().stream())
                    .collect(
                        Collectors.toMap(
                            entry -> entry.getPortNo().getPortNumber(),
                            entry -> entry.getRxPackets().getValue())));
  }

  private void append(String type, JournalWriter.Fields fields) {
    journal.append(
        type,
        json -> {
          json.writeStringField("node", node);
          fields.write(json);
        });
  }
}
