# yaml-language-server: $schema=../../docs/scenario.schema.json
name: cpu
description: >-
  Figure 8: the relay s3 computes for a while, with all links on channel 11.
  With --quick, the run has 16 s and the agents sample every 250 ms.
duration: 600s
# The warm-up pings would be flows of their own, and be moved too.
warm-up: false

nodes: {laptop: host, server: host, s0: switch, s1: switch, s2: switch, s3: switch, s4: switch}
defaults: {link: {phy-rate: 65Mbit}}
links:
  - {endpoints: [laptop, s0]}
  - {endpoints: [server, s4]}
  - {endpoints: [s0, s1], channel: 11}
  - {endpoints: [s1, s3], channel: 11}
  - {endpoints: [s3, s4], channel: 11}
  - {endpoints: [s1, s2], channel: 11}
  - {endpoints: [s2, s4], channel: 11}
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
  data: {type: udp, from: laptop, to: server, rate: 1Mbit, start: 40s}
events:
  - {at: 0s, interferer-on: office, channel: 11, load: 10%}
  - {at: 240s, cpu-load: s3, load: 100%, for: 150s}

measure:
  before-via-s3: {throughput: [s1, s3], from: 60s, until: 230s}
  loaded-via-s2: {throughput: [s1, s2], from: 330s, until: 380s}
  after-via-s2: {throughput: [s1, s2], from: 450s}
  cpu-of-s3: {cpu: s3, from: 250s, until: 380s}
  cpu-of-s2: {cpu: s2, from: 250s, until: 380s}
repeat: 3

quick:
  duration: 16s
  control.sample-period: 250ms
  control.poll: 1s
  traffic.data.start: 0s
  events.1.at: 3s
  events.1.for: 7s
  measure.before-via-s3: {throughput: [s1, s3], from: 500ms, until: 2500ms}
  measure.loaded-via-s2: {throughput: [s1, s2], from: 7500ms, until: 9500ms}
  measure.after-via-s2.from: 13s
  measure.cpu-of-s3: {cpu: s3, from: 4s, until: 9s}
  measure.cpu-of-s2: {cpu: s2, from: 4s, until: 9s}

claims:
  - statement: The flow leaves the overloaded relay, and stays away after its work ends.
    section: III-B-3
    paper: one move
    condition:
      - cpu-moves == 1
      - before-via-s3 > 0.9Mbit
      - loaded-via-s2 > 0.9Mbit
      - after-via-s2 > 0.9Mbit
  - statement: The task takes the relay's CPU load to 100%, and no other node's.
    section: III-B-3
    paper: 100%
    condition: [cpu-of-s3 > 80%, cpu-of-s2 < 20%]
