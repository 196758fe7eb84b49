# yaml-language-server: $schema=../../docs/scenario.schema.json
name: slices
description: >-
  Sections II and III: two tenants with the same MAC and IP addresses, across two areas.
  Red has a second segment behind a virtual datapath, and one of blue's hosts migrates.
duration: 6s

nodes:
  A: {kind: switch, area: west}
  B: {kind: switch, area: west}
  t1: {kind: switch, area: west}
  E: {kind: switch, area: [west, east]}
  t2: {kind: switch, area: east}
  D: {kind: switch, area: east}
  red1: {kind: host, segment: 7, ip: 10.0.0.1, mac: "02:00:00:00:00:01"}
  red2: {kind: host, segment: 7, ip: 10.0.0.2, mac: "02:00:00:00:00:02"}
  router: {kind: host, segment: [7, 8], ip: 10.0.0.254}
  red3: {kind: host, segment: 8, ip: 10.0.0.3}
  blue1: {kind: host, segment: 9, ip: 10.0.0.1, mac: "02:00:00:00:00:01"}
  blue2: {kind: host, segment: 9, ip: 10.0.0.2, mac: "02:00:00:00:00:02"}
links:
  - endpoints: [A, B]
  - endpoints: [A, t1]
  - endpoints: [t1, E]
  - endpoints: [B, E]
  - endpoints: [E, t2]
  - endpoints: [t2, D]
  - endpoints: [E, D]
  - endpoints: [red1, A]
  - endpoints: [blue1, A]
  - endpoints: [router, B]
  - endpoints: [red2, D]
  - endpoints: [red3, D]
  - endpoints: [blue2, D]

control: {mode: xhaul}

# The rates differ, so that one tenant's packets at the other's host would show.
traffic:
  red: {type: udp, from: red1, to: red2, rate: 2Mbit}
  blue: {type: udp, from: blue1, to: blue2, rate: 1Mbit}
  routed: {type: ping, from: red1, to: red3, size: 1472}
  moving: {type: ping, from: blue2, to: blue1, interval: 5ms}
  across: {type: ping, from: blue1, to: red3}

events:
  - {at: 3s, migrate: blue2, to: B}

measure:
  at-red2: {throughput: [D, red2], from: 500ms, until: 2500ms}
  at-blue2: {throughput: [D, blue2], from: 500ms, until: 2500ms}

repeat: 10
quick: {repeat: 3}

claims:
  - statement: Two tenants use the same MAC and IP addresses at once, across two areas.
    section: III-A
    paper: full address space virtualization
    condition:
      - red.loss < 0.1%
      - blue.loss < 1%
      - at-red2 about 2.06Mbit within 5%
      - at-blue2 < 1.3Mbit
  - statement: Nothing passes between slices.
    section: III-A
    condition: across.loss == 100%
  - statement: A virtual datapath joins two segments, and full-size frames pass.
    section: II
    condition: routed.loss == 0%
  - statement: A host that migrates finds its rules in place.
    section: III-A
    paper: no figure
    condition:
      - moving.outage < 50ms
      - migration-time < 1s
