# yaml-language-server: $schema=../../docs/scenario.schema.json
name: entries
description: >-
  Figure 9: the flow entries in the fullest transport node, on small-world graphs of mean degree 4.
  Each edge node hangs off a transport node of its own.

topology: {small-world: {switches: 50, neighbours: 4, rewire: 10%}}
study: {name: tunnel-entries}

sweep:
  topology.small-world.switches: [10, 30, 50]
  study.edge-nodes: [20%, 40%, 60%, 80%, 100%]
repeat: 30
quick: {repeat: 10}

plots:
  - {title: "Figure 9: 10 transport nodes", x: edge-nodes, y: [entries-bound, entries, entries-unprotected], where: {switches: 10}}
  - {title: "Figure 9: 30 transport nodes", x: edge-nodes, y: [entries-bound, entries, entries-unprotected], where: {switches: 30}}
  - {title: "Figure 9: 50 transport nodes", x: edge-nodes, y: [entries-bound, entries, entries-unprotected], where: {switches: 50}}

claims:
  - statement: Even in the most demanding case, a node stays under 2,000 entries.
    section: IV-C
    paper: under 2,000
    condition: max(entries) < 2000
  - statement: With no backups, a node holds far fewer entries than the bound N(N-1).
    section: IV-C
    paper: much lower
    condition: entries-unprotected[switches=50, edge-nodes=100%] / entries-bound[switches=50, edge-nodes=100%] < 0.5
  - statement: Every single failure that leaves a tunnel's ends connected is recovered.
    section: IV-A
    paper: guaranteed
    condition: min(recovered) == 100%
