# yaml-language-server: $schema=../../docs/scenario.schema.json
name: discovery-synthetic
description: >-
  Figure 10 and table 1, live: the time from the start of a round of probes until every link is heard,
  for four leaves and their root, and for one flat controller. The WAN is synthetic. With --quick,
  there are 40 switches.
duration: 60s
topology: {wan: {switches: 321, links: 548}}
defaults: {link: {delay: 5ms, rate: 1Gbit}}
control: {mode: softmow, lldp-interval: 5s}
sweep:
  control.regions: [1, 4]
repeat: 5

quick:
  duration: 6s
  topology.wan: {switches: 40, links: 68}
  control.lldp-interval: 500ms
  repeat: 4

plots:
  - {title: A leaf's or the flat controller's round (synthetic WAN), x: regions, y: leaf-discovery}
  - {title: The root's or the flat controller's round (synthetic WAN), x: regions, y: root-discovery}

claims:
  - statement: In a synthetic WAN, the leaves and the root discover faster than a flat controller.
    section: "7.3"
    paper: faster
    condition:
      - gain(leaf-discovery[regions=4], root-discovery[regions=1]) < 0%
      - root-discovery[regions=4] < root-discovery[regions=1]
  - statement: In a synthetic WAN, the leaves are 44% to 58% faster.
    section: "7.3"
    paper: -44% to -58%
    condition: gain(leaf-discovery[regions=4], root-discovery[regions=1]) between -58% and -44%
  - statement: In a synthetic WAN, so is the root.
    section: "7.3"
    paper: -44% to -58%
    condition: gain(root-discovery[regions=4], root-discovery[regions=1]) between -58% and -44%
  - statement: In a synthetic WAN, a leaf exposes about a fifth of its ports.
    section: table 1
    paper: 20.75%
    condition: exposed-ports[regions=4] about 20.75% within 10%
  - statement: In a synthetic WAN, about three quarters of the links are hidden from the root.
    section: "7.3"
    paper: 73%
    condition: hidden-links[regions=4] about 73% within 10%
