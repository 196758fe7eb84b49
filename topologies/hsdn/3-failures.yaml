# yaml-language-server: $schema=../../docs/scenario.schema.json
name: failures
description: >-
  Figures 8 to 19: seven flows and up to five link failures, with control loss on every link.
  With --quick, times are a fifth, on 9 nodes at 10% loss.
duration: 70s

topology: {grid: 3x3}
defaults: {link: {rate: 1Gbit}}
control: {channel: in-band, at: s1}

# To the gateway, from the far corners first. Each flow has a ping for its latency.
traffic:
  t1: &tcp {type: tcp, from: h9, to: h1, rate: 50Mbit, peak: 50Mbit}
  t2: {<<: *tcp, from: h7}
  t3: {<<: *tcp, from: h3}
  t4: {<<: *tcp, from: h8}
  t5: {<<: *tcp, from: h6}
  t6: {<<: *tcp, from: h5}
  t7: {<<: *tcp, from: h4}
  p1: {type: ping, from: h9, to: h1}
  p2: {type: ping, from: h7, to: h1}
  p3: {type: ping, from: h3, to: h1}
  p4: {type: ping, from: h8, to: h1}
  p5: {type: ping, from: h6, to: h1}
  p6: {type: ping, from: h5, to: h1}
  p7: {type: ping, from: h4, to: h1}

# The failures begin once the agents have had two periods to decide.
events:
  - {at: 20s, flap: {count: 4, every: 10s, down-for: 20s}}

sweep:
  control.mode: [sdn, ospf, hybrid]
  events.0.flap.count: [0, 1, 2, 3, 4, 5]
  cplr:
    5%: {defaults.link.control-loss: 5%, control.loss: 5%}
    10%: {defaults.link.control-loss: 10%, control.loss: 10%}
    15%: {defaults.link.control-loss: 15%, control.loss: 15%}
    20%: {defaults.link.control-loss: 20%, control.loss: 20%}
    25%: {defaults.link.control-loss: 25%, control.loss: 25%}
  nodes:
    9: {}
    16:
      topology.grid: 4x4
      traffic.t1.from: h16
      traffic.p1.from: h16
      traffic.t2.from: h13
      traffic.p2.from: h13
      traffic.t3.from: h4
      traffic.p3.from: h4
      traffic.t4.from: h15
      traffic.p4.from: h15
      traffic.t5.from: h12
      traffic.p5.from: h12
      traffic.t6.from: h11
      traffic.p6.from: h11
      traffic.t7.from: h10
      traffic.p7.from: h10
repeat: 10

# A fifth of the time, and part of the sweep.
quick:
  duration: 14s
  control.period: 2s
  control.probes: 100
  events.0.at: 4s
  events.0.flap.every: 2s
  events.0.flap.down-for: 4s
  sweep.events.0.flap.count: [1, 5]
  sweep.cplr: [10%]
  sweep.nodes: [9]
  repeat: 1

plots:
  - {title: "Figure 8: sdn throughput, 9 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: sdn, nodes: 9}}
  - {title: "Figure 9: sdn round trip, 9 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: sdn, nodes: 9}}
  - {title: "Figure 10: sdn throughput, 16 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: sdn, nodes: 16}}
  - {title: "Figure 11: sdn round trip, 16 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: sdn, nodes: 16}}
  - {title: "Figure 12: ospf throughput, 9 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: ospf, nodes: 9}}
  - {title: "Figure 13: ospf round trip, 9 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: ospf, nodes: 9}}
  - {title: "Figure 14: ospf throughput, 16 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: ospf, nodes: 16}}
  - {title: "Figure 15: ospf round trip, 16 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: ospf, nodes: 16}}
  - {title: "Figure 16: hybrid throughput, 9 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: hybrid, nodes: 9}}
  - {title: "Figure 17: hybrid round trip, 9 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: hybrid, nodes: 9}}
  - {title: "Figure 18: hybrid throughput, 16 nodes", kind: box, x: count, y: throughput, by: cplr, where: {mode: hybrid, nodes: 16}}
  - {title: "Figure 19: hybrid round trip, 16 nodes", kind: box, x: count, y: rtt, by: cplr, where: {mode: hybrid, nodes: 16}}
