# yaml-language-server: $schema=../../docs/scenario.schema.json
name: outage-ospf
description: >-
  The baseline of figure 9b, on the same grids of six sites, all of which ping. OSPF stands in for
  OLSR, which Debian lacks. Its timers count whole seconds, so the paper's 0.5 s and 1.5 s become 1 s
  and 2 s. With --quick, four random links break.
topology: {street-grid: {switches: 6}}
radio: {interference-hops: 1, streams: 2}
control: {mode: ospf, ospf: {hello: 1s}}
traffic:
  p1: &ping {type: ping, from: h1, to: server, interval: 10ms}
  p2: {<<: *ping, from: h2}
  p3: {<<: *ping, from: h3}
  p4: {<<: *ping, from: h4}
  p5: {<<: *ping, from: h5}
  p6: {<<: *ping, from: h6}
events:
  - {at: 500ms, flap: {count: all, every: 8s, down-for: 7s, silent: true}}
measure:
  median-outage: {outage: median}
  worst-outage: {outage: max}
sweep:
  # A link stays down for longer than the outage that the paper's rule would give.
  dead:
    2s: {control.ospf.dead: 2s, events.0.flap.down-for: 5s, events.0.flap.every: 5500ms}
    3s: {control.ospf.dead: 3s, events.0.flap.down-for: 7s, events.0.flap.every: 7500ms}
repeat: 10
quick:
  events.0.flap.count: 4
  repeat: 3

plots:
  - {title: Outage, x: dead, y: [median-outage, worst-outage]}

claims:
  - statement: A distributed protocol's outage is twice the time for which a neighbour stays valid.
    section: VI-C
    paper: 6 s for 3 s, and 3 s for 1.5 s
    condition:
      - median-outage[dead=3s] about 6s within 15%
      - median-outage[dead=2s] about 4s within 15%
