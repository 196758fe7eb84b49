# yaml-language-server: $schema=../../docs/scenario.schema.json
name: loss-per-channel
description: >-
  Figures 4 to 7 in the other reading: each control channel meets the loss once.
  With --quick, times are a fifth, on 9 nodes with 5 flows.
duration: 70s

topology: {grid: 3x3}
defaults: {link: {rate: 1Gbit}}
control: {channel: in-band, at: s1, loss-scope: channel}

# To the gateway, from the far corners first. Each flow has a ping for its latency.
traffic:
  t1: &tcp {type: tcp, from: h9, to: h1, rate: 50Mbit, peak: 50Mbit}
  t2: {<<: *tcp, from: h7}
  t3: {<<: *tcp, from: h3}
  t4: {<<: *tcp, from: h8}
  t5: {<<: *tcp, from: h6}
  p1: {type: ping, from: h9, to: h1}
  p2: {type: ping, from: h7, to: h1}
  p3: {type: ping, from: h3, to: h1}
  p4: {type: ping, from: h8, to: h1}
  p5: {type: ping, from: h6, to: h1}

# The failures begin once the agents have had two periods to decide.
events:
  - {at: 20s, flap: {count: 4, every: 10s, down-for: 20s}}

sweep:
  control.mode: [sdn, ospf, hybrid]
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
  flows:
    3: {traffic.t4: null, traffic.t5: null, traffic.p4: null, traffic.p5: null}
    5: {}
repeat: 10

# A fifth of the time, and part of the sweep.
quick:
  duration: 14s
  control.period: 2s
  control.probes: 100
  events.0.at: 4s
  events.0.flap.every: 2s
  events.0.flap.down-for: 4s
  sweep.cplr: [5%, 15%, 20%, 25%]
  sweep.nodes: [9]
  sweep.flows: [5]
  repeat: 2

plots:
  - {title: "Figure 4: throughput, 9 nodes, loss per channel", x: cplr, y: throughput, by: [mode, flows], where: {nodes: 9}}
  - {title: "Figure 5: round trip, 9 nodes, loss per channel", x: cplr, y: rtt, by: [mode, flows], where: {nodes: 9}}
  - {title: "Figure 6: throughput, 16 nodes, loss per channel", x: cplr, y: throughput, by: [mode, flows], where: {nodes: 16}}
  - {title: "Figure 7: round trip, 16 nodes, loss per channel", x: cplr, y: rtt, by: [mode, flows], where: {nodes: 16}}

claims:
  - statement: At low loss, centralized control has the higher throughput (loss per channel).
    section: "4.3"
    paper: above distributed at 5%
    condition: gain(throughput[mode=sdn, cplr=5%], throughput[mode=ospf, cplr=5%]) > 0%
  - statement: The two modes cross near 15% (loss per channel).
    section: "4.3"
    paper: level at 15%
    condition:
      - gain(throughput[mode=sdn, cplr=15%], throughput[mode=ospf, cplr=15%]) about 0% within 3%
      - throughput[mode=sdn, cplr=5%] > throughput[mode=ospf, cplr=5%]
      - throughput[mode=sdn, cplr=20%] < throughput[mode=ospf, cplr=20%]
  - statement: At 20%, hybrid nodes gain about 28% over centralized control (loss per channel).
    section: "4.4.1"
    paper: 28%
    condition: gain(throughput[mode=hybrid, cplr=20%], throughput[mode=sdn, cplr=20%]) about 28% within 10%
  - statement: At 25%, centralized control is unusable, read here as under half of OSPF's throughput (loss per channel).
    section: "4.1"
    paper: unusable
    condition: gain(throughput[mode=sdn, cplr=25%], throughput[mode=ospf, cplr=25%]) < -50%
