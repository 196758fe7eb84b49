# yaml-language-server: $schema=../../docs/scenario.schema.json
name: outage
description: >-
  Figures 9b and 10: sites ping the server every 10 ms, while each link is broken silently in
  turn. Three of them ping, which is what two cores can carry.
topology: {street-grid: {switches: 6}}
radio: {interference-hops: 1, streams: 2}
control: {mode: sodalite, missed-beacons: 2}
traffic:
  p1: &ping {type: ping, from: h1, to: server, interval: 10ms}
  p2: {<<: *ping, from: h4}
  p3: {<<: *ping, from: h6}
events:
  - {at: 500ms, flap: {count: all, every: 700ms, down-for: 400ms, silent: true}}
measure:
  median-outage: {outage: median}
  worst-outage: {outage: max}
sweep:
  # The sites that ping are spread over the whole grid.
  sites:
    "6": {}
    "8": {topology.street-grid.switches: 8, traffic.p2.from: h5, traffic.p3.from: h8}
    "10": {topology.street-grid.switches: 10, traffic.p2.from: h6, traffic.p3.from: h10}
    "12": {topology.street-grid.switches: 12, traffic.p2.from: h7, traffic.p3.from: h12}
    "14": {topology.street-grid.switches: 14, traffic.p2.from: h8, traffic.p3.from: h14}
repeat: 10
quick:
  sweep.sites: ["6", "14"]
  repeat: 3

plots:
  - {title: Outage, x: sites, y: [median-outage, worst-outage]}
  - {title: From a returned packet to the changed rule, x: sites, y: reroute-time}

claims:
  # A link is down for 400 ms, so only a bound below that shows a reroute.
  - statement: Fast local reroute ends an outage within 2 s at worst; here within 300 ms.
    section: VI-C
    paper: 2 s at worst
    condition:
      - worst-outage[sites=14] < 300ms
      - worst-outage[sites=6] < 300ms
  - statement: Rerouting takes longer in a larger emulated network.
    section: VI-C
    paper: grows with the size
    condition: reroute-time[sites=14] / reroute-time[sites=6] > 1
  - statement: There is no false alarm.
    section: VI-B
    paper: none
    condition:
      - false-alarms[sites=14] == 0
      - false-alarms[sites=6] == 0
