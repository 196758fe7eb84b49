# yaml-language-server: $schema=../../docs/scenario.schema.json
name: scale
description: >-
  Figures 6 and 7, offline: a node's rules and signalling by equations 5 and 6. The operator's trace
  is not available, so the counts of active subscribers are synthetic, with the paper's mean and
  95th percentile. Set study.trace to use a CSV file of your own.
study: {name: signalling}
sweep:
  study.cells: [1, 5, 10, 15, 20]
  study.per-cell: [200, 2500]
  hour:
    average: {}
    p95: {study.active: 23, study.bearers-per-hour: 2000}
repeat: 5

plots:
  - title: Rules at a node (synthetic counts)
    x: cells
    y: [rules, rules-p95, rules-p999]
    where: {hour: average, per-cell: 200}
  - {title: Signalling to a node, x: cells, y: signalling, by: [hour, per-cell]}

claims:
  - statement: A node that carries 20 cells holds fewer than 2,000 rules (synthetic counts).
    section: V-A
    paper: under 2,000
    condition: rules-p999[cells=20, hour=average, per-cell=200] < 2000
  - statement: Four hops with ten cells take about 85 kbit/s of signalling, and 180 at most.
    section: V-B
    paper: 85 kbit/s, and under 180 in 95% of cases
    condition:
      - 4 * signalling[cells=10, hour=average, per-cell=200] about 85kbit within 10%
      - 4 * signalling[cells=10, hour=p95, per-cell=200] < 180kbit
  - statement: The number of subscribers that a cell covers hardly changes that.
    section: V-B
    paper: almost no effect
    condition: gain(signalling[per-cell=2500, hour=average], signalling[per-cell=200, hour=average]) about 0% within 10%
  - statement: A subscriber stays on for 32 to 45 s.
    section: V-B
    paper: 32 to 45 s
    condition:
      - max(time-on) < 45s
      - min(time-on) > 32s
