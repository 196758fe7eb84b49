package io.haulbed.agent.reroute;

import static org.assertj.core.api.Assertions.assertThat;

import io.haulbed.controller.core.Controller;
import io.haulbed.controller.core.Mode;
import io.haulbed.controller.core.Network;
import io.haulbed.controller.discovery.DiscoveryTiming;
import io.haulbed.controller.http.Api;
import io.haulbed.controller.journal.Journal;
import io.haulbed.controller.meshview.MeshFlags;
import io.haulbed.controller.mode.sodalite.SodaliteFlags;
import io.haulbed.controller.switches.Pipeline;
import io.haulbed.controller.view.Link;
import io.haulbed.controller.view.SwitchPort;
import io.haulbed.openflow.Connection;
import io.haulbed.openflow.ConnectionListener;
import io.haulbed.openflow.program.JournalWriter;
import io.haulbed.openflow.rehearsal.VirtualTime;
import io.haulbed.openflow.reroute.Tunnels;
import java.io.StringWriter;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.slf4j.helpers.NOPLogger;

/** The real agents and the real controller on fake switches 1 to n, each with a host on port 1. */
final class SimulatedBackhaul {
  static final Duration BEACON_INTERVAL = Duration.ofMillis(100);

  /** Of a connection to a switch, each way. */
  static final Duration MOST_LATENCY = Duration.ofNanos(2_100_000);

  private static final Duration HOP = Duration.ofNanos(200_000);
  private static final int NUMBER_OFFSET = 50;
  private static final int MOST_HOPS = 200;

  final VirtualTime time = new VirtualTime();
  final Map<SwitchPort, Link> links = new LinkedHashMap<>();
  final StringWriter journal = new StringWriter();
  boolean retries = true;
  boolean beaconsAreLost;

  private final Random random;
  private final List<TunnelSwitch> switches = new ArrayList<>();
  private final Set<SwitchPort> dead = new HashSet<>();
  private final Map<Long, RerouteAgent> agents = new HashMap<>();
  private final Map<Long, List<Beacons.Heard>> heard = new HashMap<>();
  private final Map<Long, Connection> connections = new HashMap<>();
  private final Map<Integer, List<Link>> journeys = new HashMap<>();
  private final Map<Integer, Long> arrivals = new HashMap<>();
  private ConnectionListener controller;
  private Api api;

  SimulatedBackhaul(int size, long seed) {
    random = new Random(seed);
    for (long dpid = 1; dpid <= size; dpid++) {
      long own = dpid;
      switches.add(
          new TunnelSwitch(
              dpid, time, (port, frame) -> transmit(new SwitchPort(own, port), frame)));
      node(dpid).addPort();
      heard.put(dpid, new ArrayList<>());
    }
  }

  static SimulatedBackhaul ring(int size) {
    SimulatedBackhaul ring = new SimulatedBackhaul(size, 1);
    IntStream.rangeClosed(1, size).forEach(dpid -> ring.link(dpid, dpid % size + 1));
    return ring;
  }

  static IPv4Address ip(long host) {
    return IPv4Address.of(0x0a00_0000 + (int) host);
  }

  TunnelSwitch node(long dpid) {
    return switches.get((int) dpid - 1);
  }

  void link(long a, long b) {
    Link link =
        new Link(new SwitchPort(a, node(a).addPort()), new SwitchPort(b, node(b).addPort()));
    links.put(link.source(), link);
    links.put(link.target(), new Link(link.target(), link.source()));
  }

  Link between(long a, long b) {
    return links.values().stream()
        .filter(link -> link.source().dpid() == a && link.target().dpid() == b)
        .findFirst()
        .orElseThrow();
  }

  SimulatedBackhaul startAgents(int mostMissed) {
    for (TunnelSwitch node : switches) {
      RerouteAgent agent =
          new RerouteAgent(
              "s" + node.dpid,
              node.carriers.keySet().stream().skip(1).toList(),
              new WiredBeacons(node.dpid),
              BEACON_INTERVAL,
              mostMissed,
              time,
              new JournalWriter(journal, time::nanos, NOPLogger.NOP_LOGGER));
      agents.put(node.dpid, agent);
      node.connect(agent, latency());
      agent.startWatching();
      agent.startBeacons(Duration.ofNanos(random.nextLong(BEACON_INTERVAL.toNanos())));
    }
    return this;
  }

  SimulatedBackhaul startController() {
    startControllerAlone();
    switches.forEach(node -> connect(node.dpid));
    pass(300);
    return this;
  }

  void startControllerAlone() {
    Function<Network, Mode> factory = new SodaliteFlags(new MeshFlags()).factory();
    controller =
        new Controller(
                time,
                new Journal(journal, time::nanos, NOPLogger.NOP_LOGGER),
                new DiscoveryTiming(Duration.ofSeconds(1), Duration.ofSeconds(3)),
                Pipeline.PLAIN,
                factory.andThen(
                    mode -> {
                      api = mode.api().orElseThrow();
                      return mode;
                    }))
            .start();
  }

  void stopController() {
    switches.forEach(node -> disconnect(node.dpid));
  }

  void connect(long dpid) {
    connections.put(dpid, node(dpid).connect(controller, latency()));
  }

  void disconnect(long dpid) {
    connections.get(dpid).close("gone");
  }

  /** Returns the reply's status and JSON, or the refusal's message. Quotes may be single. */
  String ask(String method, String path, String body) {
    CompletableFuture<String> reply =
        CompletableFuture.completedFuture(
                new Api.Request(method, List.of(path.split("/", -1)), body.replace('\'', '"')))
            .thenCompose(api::answer)
            .handle(
                (answer, failure) ->
                    failure == null
                        ? answer.status() + " " + answer.json()
                        : failure.getCause().getMessage());
    for (int waited = 0; !reply.isDone(); waited++) {
      assertThat(waited).as("milliseconds without an answer").isLessThan(3000);
      pass(1);
    }
    return reply.join();
  }

  void breakSilently(Link link) {
    dead.addAll(List.of(link.source(), link.target()));
  }

  void breakCarrier(Link link) {
    breakSilently(link);
    Stream.of(link.source(), link.target())
        .forEach(end -> node(end.dpid()).dropCarrier(end.number()));
  }

  void restore() {
    dead.clear();
  }

  void pass(int millis) {
    time.pass(Duration.ofMillis(millis));
  }

  long tunnelRules() {
    return switches.stream().mapToLong(TunnelSwitch::tunnelRules).sum();
  }

  List<String> journal(String text) {
    return journal
        .toString()
        .lines()
        .map(line -> line.replace('"', '\''))
        .filter(line -> line.contains(text))
        .toList();
  }

  /** Sends a GTP-U packet with that source MAC, and returns its number. */
  int send(long from, long to, MacAddress source) {
    int number = journeys.size();
    journeys.put(number, new ArrayList<>());
    ByteBuffer frame =
        ByteBuffer.allocate(60)
            .put(mac(to).getBytes())
            .put(source.getBytes())
            .putShort((short) 0x0800)
            .put(23, (byte) 17)
            .putInt(26, ip(from).getInt())
            .putInt(30, ip(to).getInt())
            .putShort(36, (short) Tunnels.GTP_U_PORT)
            .putInt(NUMBER_OFFSET, number);
    node(from).receive(1, frame.array());
    return number;
  }

  boolean arrived(int number, long host) {
    return arrivals.getOrDefault(number, 0L) == host;
  }

  /** The links that one packet crosses to its destination; empty if it is lost. */
  Optional<List<Link>> journey(long from, long to, MacAddress source) {
    int number = send(from, to, source);
    pass(50);
    return Optional.of(journeys.get(number)).filter(any -> arrived(number, to));
  }

  /** The switches that a packet with this TEID passes; empty if it is lost. */
  List<Long> path(long from, long to, long teid) {
    return journey(from, to, Tunnels.marked(teid))
        .map(
            crossed ->
                Stream.concat(Stream.of(from), crossed.stream().map(link -> link.target().dpid()))
                    .toList())
        .orElse(List.of());
  }

  private void transmit(SwitchPort port, byte[] frame) {
    boolean data = ByteBuffer.wrap(frame).getShort(12) == 0x0800;
    int number = ByteBuffer.wrap(frame).getInt(NUMBER_OFFSET);
    Link link = links.get(port);
    if (link == null && data) {
      assertThat(arrivals.put(number, port.dpid())).as("an earlier copy").isNull();
    } else if (link == null) {
      answerArp(port.dpid(), frame);
    } else if (!dead.contains(port)) {
      if (data) {
        journeys.get(number).add(link);
        assertThat(journeys.get(number)).as("a packet's hops").hasSizeLessThan(MOST_HOPS);
      }
      time.after(HOP, () -> node(link.target().dpid()).receive(link.target().number(), frame));
    } else if (data && retries && agents.containsKey(port.dpid())) {
      long first = time.nanos();
      time.after(
          Duration.ofMillis(10),
          () -> agents.get(port.dpid()).limitReached(port.number(), first, time.nanos()));
    }
  }

  private void answerArp(long host, byte[] frame) {
    ByteBuffer request = ByteBuffer.wrap(frame);
    if (request.getShort(12) == 0x0806 && request.getInt(38) == ip(host).getInt()) {
      ByteBuffer reply =
          ByteBuffer.allocate(60)
              .put(frame, 6, 6)
              .put(mac(host).getBytes())
              .putShort((short) 0x0806)
              .putLong(0x0001_0800_0604_0002L)
              .put(mac(host).getBytes())
              .put(ip(host).getBytes())
              .put(frame, 22, 10);
      time.after(HOP, () -> node(host).receive(1, reply.array()));
    }
  }

  private static MacAddress mac(long host) {
    return MacAddress.of(0x0200_0000_0000L + host);
  }

  /** Unequal ones bring out rules that are installed in the wrong order. */
  private Duration latency() {
    return MOST_LATENCY.minusNanos(random.nextInt(2_000_000));
  }

  private final class WiredBeacons implements Beacons {
    private final long dpid;

    WiredBeacons(long dpid) {
      this.dpid = dpid;
    }

    @Override
    public void attach(int port, String device) {}

    @Override
    public void send(int port) {
      Link link = links.get(new SwitchPort(dpid, port));
      if (!dead.contains(link.source()) && !beaconsAreLost) {
        heard.get(link.target().dpid()).add(new Heard(link.target().number(), time.nanos()));
      }
    }

    @Override
    public List<Heard> receive() {
      return heard.put(dpid, new ArrayList<>());
    }
  }
}
