# yaml-language-server: $schema=../../docs/scenario.schema.json
name: testbed
description: >-
  Figure 12: the eight-node testbed. The s1-s2 link breaks, the flows move to the backup path, and
  its channel becomes congested. With --quick, the run has 10 s and the agents sample every 250 ms.
duration: 180s

nodes:
  {enb: host, server: host, epc: switch, s0: switch, s1: switch, s2: switch, s3: switch, s4: switch,
   s5: switch, s6: switch, s7: switch}
links:
  - {endpoints: [enb, s0]}
  - {endpoints: [server, epc]}
  - {endpoints: [s2, epc]}
  - {endpoints: [s7, epc]}
  # The lower branch.
  - {endpoints: [s0, s1], channel: 1, phy-rate: &rate 19.5Mbit}
  - {endpoints: [s1, s2], channel: 36, phy-rate: *rate}
  # The middle branch, on separate channels.
  - {endpoints: [s0, s3], channel: 1, phy-rate: *rate}
  - {endpoints: [s3, s4], channel: 6, phy-rate: *rate}
  - {endpoints: [s4, s7], channel: 48, phy-rate: *rate}
  # The upper branch, on one.
  - {endpoints: [s0, s5], channel: 11, phy-rate: *rate}
  - {endpoints: [s5, s6], channel: 11, phy-rate: *rate}
  - {endpoints: [s6, s7], channel: 11, phy-rate: *rate}
# The nodes share one room, so they all hear each other.
radio: {interference-hops: 3}
control:
  mode: sodalite
  policy: sequential
  interference-hops: 1
  load-threshold: 60%
  on-break: adopt
  poll: 15s

traffic:
  f1: {type: udp, from: enb, to: server, rate: 1Mbit, start: 5s, teid: 1}
  f2: {type: udp, from: enb, to: server, rate: 3Mbit, start: 5s, teid: 2}
events:
  - {at: 90s, break: [s1, s2], silent: true}

measure:
  lower-before: {throughput: [s0, s1], from: 10s, until: 85s}
  delivered-before: {throughput: [epc, server], from: 10s, until: 85s}
  delivered-in-break: {throughput: [epc, server], from: 90s, until: 91s}
  upper-after-break: {throughput: [s0, s5], from: 92s, until: 104s}
  load-after-break: {occupancy: s5, channel: 11, from: 92s, until: 104s}
  upper-at-end: {throughput: [s0, s5], from: 150s}
  middle-at-end: {throughput: [s0, s3], from: 150s}
  load-at-end: {occupancy: s5, channel: 11, from: 150s}
sweep:
  flows:
    udp: {}
    tcp: {traffic.f1.type: tcp, traffic.f1.rate: unlimited, traffic.f2: null}
    udp-reallocate: {control.on-break: reallocate}
repeat: 3

quick:
  duration: 10s
  control.sample-period: 250ms
  control.poll: 500ms
  traffic.f1.start: 0s
  traffic.f2.start: 0s
  events.0.at: 3s
  measure.lower-before: {throughput: [s0, s1], from: 500ms, until: 2500ms}
  measure.delivered-before: {throughput: [epc, server], from: 500ms, until: 2500ms}
  measure.delivered-in-break: {throughput: [epc, server], from: 3s, until: 4s}
  measure.upper-after-break: {throughput: [s0, s5], from: 3500ms, until: 5s}
  measure.load-after-break: {occupancy: s5, channel: 11, from: 3500ms, until: 5s}
  measure.upper-at-end: {throughput: [s0, s5], from: 7500ms, until: 9500ms}
  measure.middle-at-end: {throughput: [s0, s3], from: 7500ms, until: 9500ms}
  measure.load-at-end: {occupancy: s5, channel: 11, from: 7500ms, until: 9500ms}

claims:
  - statement: Both UDP flows start on the lower branch, and the break moves them to the upper one.
    section: VI-D-2
    paper: 4 Mbit/s on each in turn
    condition:
      - upper-after-break[flows=udp] > 3.8Mbit
      - lower-before[flows=udp] > 3.8Mbit
  - statement: The break costs them no more than 5% of one second's traffic.
    section: VI-D-2
    paper: 3.8 of 4 Mbit/s for one second
    condition: gain(delivered-in-break[flows=udp], delivered-before[flows=udp]) > -5%
  - statement: The upper branch then passes 60%, and one flow is reallocated to the middle branch.
    section: VI-D-2
    paper: 71%, and one move
    condition:
      - load-after-break[flows=udp] > 60%
      - load-moves[flows=udp] == 1
      - middle-at-end[flows=udp] > 0.9Mbit
      - load-at-end[flows=udp] < 60%
  - statement: The flow that moves is the one of 1 Mbit/s.
    section: VI-D-2
    paper: 1 Mbit/s on the middle branch
    condition: middle-at-end[flows=udp] between 0.9Mbit and 1.5Mbit
  - statement: A controller that reallocates as soon as it learns of the break needs no later move.
    section: IV-A
    paper: possible, but not what its testbed did
    condition:
      - load-after-break[flows=udp-reallocate] < 60%
      - load-moves[flows=udp-reallocate] == 0
  - statement: TCP slows down on the upper branch, and speeds up once it is moved to the middle one.
    section: VI-D-3
    paper: slower, then faster
    condition:
      - middle-at-end[flows=tcp] / upper-after-break[flows=tcp] > 1
      - upper-after-break[flows=tcp] < lower-before[flows=tcp]
