# yaml-language-server: $schema=../../docs/scenario.schema.json
name: outage-ospf
description: >-
  The baseline of figure 9b, on the same grids of six sites. OSPF stands in for OLSR, which Debian
  lacks. Its timers count whole seconds, so the paper's 0.5 s and 1.5 s become 1 s and 2 s. With
  --quick, six random links break.
topology: {street-grid: {switches: 6}}
radio: {interference-hops: 1, streams: 2}
control: {mode: ospf, ospf: {hello: 1s}}
traffic:
  p1: &ping {type: ping, from: h1, to: server, interval: 10ms}
  p2: {<<: *ping, from: h4}
  p3: {<<: *ping, from: h6}
events:
  - {at: 500ms, flap: {count: all, every: 6s, down-for: 3500ms, silent: true}}
measure:
  median-outage: {outage: median}
  worst-outage: {outage: max}
sweep:
  control.ospf.dead: [2s, 3s]
repeat: 10
quick:
  events.0.flap.count: 6
  events.0.flap.every: 4s
  repeat: 3

plots:
  - {title: Outage, x: dead, y: [median-outage, worst-outage]}

claims:
  - statement: A distributed protocol's outage is twice the time for which a neighbour stays valid.
    section: VI-C
    paper: 6 s for 3 s, and 3 s for 1.5 s
    condition:
      - worst-outage[dead=3s] about 6s within 20%
      - worst-outage[dead=2s] about 4s within 20%
