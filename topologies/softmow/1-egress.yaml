# yaml-language-server: $schema=../../docs/scenario.schema.json
name: egress-synthetic
description: >-
  Figures 8 and 9, offline: the root's paths to 11,590 destinations, in three snapshots. The WAN and
  the external routes are synthetic. One egress point, at the centre, stands for LTE's rigid gateway.
topology: {wan: {switches: 321, links: 548}}
defaults: {link: {delay: 5ms, rate: 1Gbit}}
control: {mode: softmow, regions: 4}
study: {name: egress}
sweep:
  study.points: [1, 2, 4, 8]
repeat: 10

quick:
  repeat: 5

plots:
  - {title: End-to-end hops (synthetic), x: points, y: end-to-end-hops}
  - {title: "Round trip, 75th percentile (synthetic)", x: points, y: round-trip-p75}
  - {title: "Round trip, 85th percentile (synthetic)", x: points, y: round-trip-p85}

claims:
  - statement: On synthetic routes, the hop count falls from 2 to 4 to 8 egress points.
    section: "7.2"
    paper: from 20.83 to 16
    condition:
      - gain(end-to-end-hops[points=8], end-to-end-hops[points=2]) < 0%
      - end-to-end-hops[points=4] < end-to-end-hops[points=2]
      - end-to-end-hops[points=8] < end-to-end-hops[points=4]
  - statement: On synthetic routes, 8 egress points save 36% of the hops through one gateway.
    section: "7.2"
    paper: -36%
    condition: gain(end-to-end-hops[points=8], end-to-end-hops[points=1]) about -36% within 5%
  - statement: On synthetic routes, they save 43% of the round trip's 75th percentile.
    section: "7.2"
    paper: -43%
    condition: gain(round-trip-p75[points=8], round-trip-p75[points=1]) about -43% within 5%
  - statement: On synthetic routes, they save 60% of its 85th percentile.
    section: "7.2"
    paper: -60%
    condition: gain(round-trip-p85[points=8], round-trip-p85[points=1]) about -60% within 5%
