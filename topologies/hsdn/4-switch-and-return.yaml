# yaml-language-server: $schema=../../docs/scenario.schema.json
name: switch-and-return
description: >-
  Figure 20: control loss rises, the nodes fall back, the loss ends and they return.
  With --quick, times are a fifth.
duration: 140s

topology: {grid: 4x4}
defaults: {link: {rate: 1Gbit}}
control: {mode: hybrid, at: s1, loss-scope: channel}

traffic:
  t1: &tcp {type: tcp, from: h16, to: h1, rate: 50Mbit, peak: 50Mbit}
  t2: {<<: *tcp, from: h13}
  t3: {<<: *tcp, from: h4}
  p1: {type: ping, from: h16, to: h1}
  p2: {type: ping, from: h13, to: h1}
  p3: {type: ping, from: h4, to: h1}

events:
  - {at: 30s, impair: all, control-loss: 5%}
  - {at: 30s, impair: controller, control-loss: 5%}
  - {at: 50s, impair: all, control-loss: 25%}
  - {at: 50s, impair: controller, control-loss: 25%}
  - {at: 110s, impair: all, control-loss: 0%}
  - {at: 110s, impair: controller, control-loss: 0%}
repeat: 10

quick:
  duration: 28s
  control.period: 2s
  control.probes: 60
  events.0.at: 6s
  events.1.at: 6s
  events.2.at: 10s
  events.3.at: 10s
  events.4.at: 22s
  events.5.at: 22s
  repeat: 3

claims:
  - statement: All 16 nodes fall back under high loss, and return when it ends.
    section: "4.4.2"
    paper: one switch each way
    condition: [fallbacks == 16, returns == 16]
