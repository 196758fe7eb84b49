# yaml-language-server: $schema=../../docs/scenario.schema.json
name: interference
description: >-
  Figure 6: an interferer takes channel 48 for a while. The paper's rule for accepting a move is
  read in two ways. With --quick, the run has 18 s and the agents sample every 250 ms.
duration: 720s

nodes: {laptop: host, server: host, s0: switch, s1: switch, s2: switch, s3: switch, s4: switch}
defaults: {link: {phy-rate: 65Mbit}}
links:
  - {endpoints: [laptop, s0]}
  - {endpoints: [server, s4]}
  - {endpoints: [s0, s1], channel: 48}
  - {endpoints: [s1, s2], channel: 48}
  - {endpoints: [s2, s4], channel: 48}
  - {endpoints: [s1, s3], channel: 11}
  - {endpoints: [s3, s4], channel: 11}
# All five nodes of the paper's office hear each other; MAC filters make the graph.
radio: {interference-hops: 3}
control:
  mode: mesh-te
  bootstrap: hop-count
  interference-hops: 2
  load-threshold: 15%
  cpu-threshold: 80%
  poll: 16s

traffic:
  data: {type: udp, from: laptop, to: server, rate: 2Mbit, start: 80s, for: 600s}
events:
  - {at: 0s, interferer-on: office, channel: 11, load: 10%}
  - {at: 300s, interferer-on: jammer, channel: 48, load: 25%}
  - {at: 450s, interferer-off: jammer}

measure:
  before-via-s2: {throughput: [s1, s2], from: 120s, until: 290s}
  jammed-via-s3: {throughput: [s1, s3], from: 390s, until: 440s}
  after-via-s2: {throughput: [s1, s2], from: 580s, until: 670s}
  load-before: {occupancy: s1, channel: 48, from: 120s, until: 290s}
sweep:
  control.move-if: [improves, relieves]
repeat: 3

quick:
  duration: 18s
  control.sample-period: 250ms
  control.poll: 1s
  traffic.data.start: 0s
  traffic.data.for: 18s
  events.1.at: 4s
  events.2.at: 11s
  measure.before-via-s2: {throughput: [s1, s2], from: 1s, until: 3500ms}
  measure.jammed-via-s3: {throughput: [s1, s3], from: 8500ms, until: 10500ms}
  measure.after-via-s2: {throughput: [s1, s2], from: 15500ms, until: 17500ms}
  measure.load-before: {occupancy: s1, channel: 48, from: 1s, until: 3500ms}

claims:
  - statement: The flow leaves the jammed channel and later returns.
    section: III-B-1
    paper: two moves
    condition:
      - load-moves[move-if=improves] == 2
      - before-via-s2[move-if=improves] > 1.9Mbit
      - jammed-via-s3[move-if=improves] > 1.9Mbit
      - after-via-s2[move-if=improves] > 1.9Mbit
  - statement: It does so under the rule as written, which asks that all links end below 15%.
    section: II-C-1
    paper: two moves
    condition: load-moves[move-if=relieves] == 2
  - statement: A flow of 2 Mbit/s over three hops takes about 15% of channel 48.
    section: III-B-1
    paper: about 15%
    condition: load-before about 15% within 3%
