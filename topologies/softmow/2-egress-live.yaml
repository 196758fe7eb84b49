# yaml-language-server: $schema=../../docs/scenario.schema.json
name: egress-live-synthetic
description: >-
  Figures 8 and 9, live: sixteen mobiles ping the Internet over the root's paths. The WAN is
  synthetic. Every egress point is 10 hops and 15 ms from the destinations, so only the internal
  paths differ. With --quick, there are 40 switches.
duration: 10s
warm-up: false
topology: {wan: {switches: 321, links: 548}}
defaults: {link: {delay: 5ms, rate: 1Gbit}}
control: {mode: softmow, regions: 4, lldp-interval: 10s}

traffic:
  m1: {<<: &ping {type: ping, to: h9, interval: 250ms}, from: h25, start: 500ms, bearer: {address: 203.0.113.1, global: true}}
  m2: {<<: *ping, from: h26, start: 540ms, bearer: {address: 203.0.113.2, global: true}}
  m3: {<<: *ping, from: h27, start: 580ms, bearer: {address: 203.0.113.3, global: true}}
  m4: {<<: *ping, from: h28, start: 620ms, bearer: {address: 203.0.113.4, global: true}}
  m5: {<<: *ping, from: h29, start: 660ms, bearer: {address: 203.0.113.5, global: true}}
  m6: {<<: *ping, from: h30, start: 700ms, bearer: {address: 203.0.113.6, global: true}}
  m7: {<<: *ping, from: h31, start: 740ms, bearer: {address: 203.0.113.7, global: true}}
  m8: {<<: *ping, from: h32, start: 780ms, bearer: {address: 203.0.113.8, global: true}}
  m9: {<<: *ping, from: h33, start: 820ms, bearer: {address: 203.0.113.9, global: true}}
  m10: {<<: *ping, from: h34, start: 860ms, bearer: {address: 203.0.113.10, global: true}}
  m11: {<<: *ping, from: h35, start: 900ms, bearer: {address: 203.0.113.11, global: true}}
  m12: {<<: *ping, from: h36, start: 940ms, bearer: {address: 203.0.113.12, global: true}}
  m13: {<<: *ping, from: h37, start: 980ms, bearer: {address: 203.0.113.13, global: true}}
  m14: {<<: *ping, from: h38, start: 1020ms, bearer: {address: 203.0.113.14, global: true}}
  m15: {<<: *ping, from: h39, start: 1060ms, bearer: {address: 203.0.113.15, global: true}}
  m16: {<<: *ping, from: h40, start: 1100ms, bearer: {address: 203.0.113.16, global: true}}

sweep:
  gateways:
    "1":
      control.egress:
        - &e1 {<<: &route {prefix: 203.0.113.0/24, hops: 10, latency: 15ms}, at: h1}
    "2":
      control.egress: [*e1, &e2 {<<: *route, at: h2}]
    "4":
      control.egress: [*e1, *e2, &e3 {<<: *route, at: h3}, &e4 {<<: *route, at: h4}]
    "8":
      control.egress:
        [*e1, *e2, *e3, *e4, {<<: *route, at: h5}, {<<: *route, at: h6}, {<<: *route, at: h7}, {<<: *route, at: h8}]
repeat: 5

quick:
  duration: 3s
  topology.wan: {switches: 40, links: 68}
  repeat: 3

plots:
  - {title: End-to-end hops (synthetic WAN), x: gateways, y: bearer-hops}
  - {title: Round trip (synthetic WAN), x: gateways, y: rtt}

claims:
  - statement: In a live synthetic WAN, 8 egress points give fewer hops than one gateway.
    section: "7.2"
    paper: -36%
    condition: gain(bearer-hops[gateways=8], bearer-hops[gateways=1]) < 0%
  - statement: In a live synthetic WAN, they give a shorter round trip.
    section: "7.2"
    paper: -43% at the 75th percentile
    condition: gain(rtt[gateways=8], rtt[gateways=1]) < 0%
