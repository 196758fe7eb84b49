package io.haulbed.orchestrator.reader;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Each kind of map that a file can hold, with its keys. The JSON Schema defines the same ones. */
enum Section {
  SCENARIO(
      "a scenario",
      "topology: {ring: 4}",
      "version name seed duration warm-up offload topology defaults nodes links radio control traffic events capture"
          + " measure expect description study sweep repeat quick plots claims"),
  TOPOLOGY(
      "topology",
      "{grid: 3x3}",
      "linear ring grid torus tree small-world random wan street-grid import"),
  TREE("tree", "{depth: 2, fanout: 3}", "depth fanout"),
  SMALL_WORLD(
      "small-world", "{switches: 20, neighbours: 4, rewire: 10%}", "switches neighbours rewire"),
  RANDOM("random", "{switches: 10, links: 15}", "switches links"),
  WAN("wan", "{switches: 40, links: 68}", "switches links"),
  STREET_GRID("street-grid", "{switches: 14}", "switches spacing radios gateways"),
  IMPORT("import", "{file: Abilene.graphml, delays: false}", "file rates delays"),
  DEFAULTS("defaults", "{link: {delay: 5ms}}", "link"),
  NODE(
      "a node",
      "{kind: host, ip: 10.0.0.7}",
      "kind ip mac image command environment dpid position radios segment area"),
  RADIO(
      "radio",
      "{interference-hops: 1}",
      "interference-hops derive-links path-loss exponent shadowing tx-power noise-figure width streams range"),
  LINK("a link", "{endpoints: [s1, s2], delay: 5ms}", "name endpoints " + Section.BEHAVIOUR_KEYS),
  LINK_VALUES("link values", "{rate: 100Mbit, delay: 5ms}", Section.BEHAVIOUR_KEYS),
  DIRECTION("one direction", "{loss: 10%}", Section.DIRECTION_KEYS),
  BURST_LOSS("burst-loss", "{enter: 1%, leave: 25%}", "enter leave bad good"),
  CONTROL(
      "control",
      "{mode: sdn}",
      String.join(
          " ",
          "mode channel at loss loss-scope delay lldp-interval link-timeout ospf command port",
          Section.SWITCHING_KEYS,
          Section.SOFTMOW_KEYS,
          Section.MESH_KEYS,
          Section.MESH_TE_KEYS,
          Section.XHAUL_KEYS,
          Section.SODALITE_KEYS)),
  SUBSCRIBERS(
      "subscribers",
      "{active: 11.8, bearers-per-hour: 1320}",
      "core per-cell active bearers-per-hour handovers"),
  EGRESS("an egress route", "{at: h4, prefix: 203.0.113.0/24, hops: 10}", "at prefix hops latency"),
  MIDDLEBOX("a middlebox", "{at: h3, type: firewall}", "at type capacity"),
  BEARER(
      "a bearer",
      "{max-hops: 14, chain: [firewall]}",
      "address max-hops max-latency rate chain global"),
  OSPF(
      "ospf",
      "{hello: 1s, dead: 4s}",
      "hello dead retransmit spf-delay spf-hold spf-max-hold lsa-interval lsa-min-arrival"),
  FLOW(
      "a flow",
      "{type: tcp, from: h1, to: h2}",
      "type from to start for rate peak interval size congestion teid reverse-teid handovers bearer"),
  HANDOVER("a handover", "{at: 5s, from: h3}", "at from to"),
  EVENT(
      "an event",
      "{at: 5s, break: [s1, s2]}",
      "at break restore impair stop start exec flap cpu-load move radio-off radio-on interferer-on"
          + " interferer-off migrate to silent command load for waypoints speed near "
          + Section.BEHAVIOUR_KEYS),
  FLAP("flap", "{count: 3, every: 2s, down-for: 1s}", "count every down-for silent"),
  MEASURE(
      "a measure",
      "{throughput: [s1, s2], from: 5s, until: 10s}",
      "throughput occupancy cpu outage channel from until"),
  PLOT("a plot", "{x: defaults.link.loss, y: throughput}", "title kind x y by where"),
  CLAIM(
      "a claim",
      "{statement: Loss stays low, condition: probe.loss < 1%}",
      "statement section paper condition"),
  PROFILE(
      "a profile",
      "{rate: 100Mbit, delay: 5ms}",
      "description trace loop forward reverse " + Section.DIRECTION_KEYS);

  static final String SWITCHING_KEYS = "period cplr-max delta probes probe-timeout return-on";
  static final String SOFTMOW_KEYS =
      "regions levels standby egress middleboxes shortest fabric-threshold idle-timeout optimize load-bounds";
  static final String MESH_KEYS =
      "paths wcett-beta interference-hops load-threshold sample-period buffered-samples poll average-samples";
  static final String MESH_TE_KEYS = "bootstrap min-gain move-if cpu-threshold cpu-margin";
  static final String XHAUL_KEYS = "bfd-interval bfd-misses primary-paths";
  static final String SODALITE_KEYS =
      "policy gamma lambda assumed-rate header-bits access-time replan-after on-break beacon-interval"
          + " missed-beacons retry-limit subscribers";
  private static final String DIRECTION_KEYS =
      "rate delay jitter loss burst-loss queue mtu control-loss phy-rate signal";
  private static final String BEHAVIOUR_KEYS =
      "profile channel " + DIRECTION_KEYS + " forward reverse";

  /** Other tools' words for a key, which no spelling distance would find. */
  private static final Map<String, String> SYNONYMS =
      Map.ofEntries(
          Map.entry("bandwidth", "rate"),
          Map.entry("bw", "rate"),
          Map.entry("speed", "rate"),
          Map.entry("latency", "delay"),
          Map.entry("limit", "queue"),
          Map.entry("time", "at"),
          Map.entry("repetitions", "repeat"),
          Map.entry("matrix", "sweep"),
          Map.entry("duration", "for"),
          Map.entry("src", "from"),
          Map.entry("dst", "to"),
          Map.entry("flows", "traffic"),
          Map.entry("controller", "control"),
          Map.entry("to", "until"),
          Map.entry("channels", "radios"),
          Map.entry("interference-range", "interference-hops"),
          Map.entry("type", "kind"),
          Map.entry("kind", "type"));

  private final String title;
  private final String example;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> keys;

  Section(String title, String example, String keys) {
    this.title = title;
    this.example = example;
    this.keys = List.of(keys.split(" "));
  }

  String title() {
    return title;
  }

  String example() {
    return example;
  }

  List<String> keys() {
    return keys;
  }

  /** The key that an unknown one probably stands for. */
  Optional<String> nearestKey(String unknown) {
    return Optional.ofNullable(SYNONYMS.get(unknown))
        .filter(keys::contains)
        .or(() -> Suggestions.nearest(unknown, keys));
  }
}
