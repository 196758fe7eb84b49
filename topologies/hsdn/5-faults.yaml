# yaml-language-server: $schema=../../docs/scenario.schema.json
name: faults
description: >-
  Table 2: the controller dies, its channel is cut, or the channel degrades. A link on the flow's path then breaks.
  With --quick, times are a fifth.
duration: 45s

topology: {ring: 5}
defaults: {link: {rate: 1Gbit}}
control: {channel: in-band, at: s1}

traffic:
  t1: {type: tcp, from: h3, to: h1, rate: 50Mbit, peak: 50Mbit}
  p1: {type: ping, from: h3, to: h1}

events:
  - {at: 25s, break: [s2, s3]}
  - {at: 0s, stop: controller}

sweep:
  control.mode: [sdn, hybrid]
  fault:
    controller-dead: {}
    channel-cut: {events.1: {at: 0s, impair: controller, control-loss: 100%}}
    channel-degraded: {events.1: {at: 0s, impair: controller, control-loss: 40%}}
repeat: 10

quick:
  duration: 9s
  control.period: 2s
  control.probes: 100
  events.0.at: 5s
  repeat: 2

plots:
  - {title: "Table 2: outage after the break", kind: bar, x: fault, y: outage, by: mode}

claims:
  - statement: All five nodes detect a dead controller, and route around a later break.
    section: "5"
    paper: detected
    condition:
      - fallbacks[mode=hybrid, fault=controller-dead] == 5
      - outage[mode=hybrid, fault=controller-dead] < 2s
  - statement: All five nodes detect a cut control channel, and route around a later break.
    section: "5"
    paper: detected
    condition:
      - fallbacks[mode=hybrid, fault=channel-cut] == 5
      - outage[mode=hybrid, fault=channel-cut] < 2s
  - statement: All five nodes detect a degraded control channel, and route around a later break.
    section: "5"
    paper: detected
    condition:
      - fallbacks[mode=hybrid, fault=channel-degraded] == 5
      - outage[mode=hybrid, fault=channel-degraded] < 2s
