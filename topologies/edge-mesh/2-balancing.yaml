# yaml-language-server: $schema=../../docs/scenario.schema.json
name: balancing
description: >-
  Figure 7: a second flow joins the first on channel 48.
  With --quick, the run has 14 s and the agents sample every 250 ms.
duration: 660s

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
  light: {type: udp, from: laptop, to: server, rate: 1Mbit}
  heavy: {type: udp, from: laptop, to: server, rate: 2Mbit, start: 330s}
events:
  - {at: 0s, interferer-on: office, channel: 11, load: 10%}

measure:
  end-on-48: {throughput: [s1, s2], from: 450s}
  end-on-11: {throughput: [s1, s3], from: 450s}
repeat: 3

quick:
  duration: 14s
  control.sample-period: 250ms
  control.poll: 1s
  traffic.heavy.start: 4s
  measure.end-on-48.from: 10s
  measure.end-on-11.from: 10s

claims:
  - statement: The 1 Mbit/s flow moves to channel 11, and the 2 Mbit/s flow stays on channel 48.
    section: III-B-2
    paper: 1 Mbit/s on channel 11
    condition:
      - end-on-11 about 1Mbit within 10%
      - end-on-48 about 2Mbit within 10%
      - load-moves == 1
