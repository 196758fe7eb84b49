# yaml-language-server: $schema=../../docs/scenario.schema.json
name: handovers-synthetic
description: >-
  Figure 12, offline: 48 hours of a synthetic trace of 1,000 base stations. The root optimizes its
  regions every 3 hours, within load bounds of 30%.
study: {name: handovers}
sweep:
  study.regions: [4, 8]
repeat: 15

plots:
  - {title: Fewer handovers between regions (synthetic), x: regions, y: reduction}
  - {title: Handovers a minute with fixed regions (synthetic), x: regions, y: fixed-handovers}
  - {title: Handovers a minute with optimized regions (synthetic), x: regions, y: optimized-handovers}

claims:
  - statement: On a synthetic trace, optimization reduces the handovers between regions.
    section: "7.4"
    paper: 38.08% to 44.61%
    condition: min(reduction) > 0%
  - statement: On a synthetic trace with 4 regions, it does so by 38% to 45%.
    section: "7.4"
    paper: 38.08% to 44.61%
    condition: reduction[regions=4] between 38% and 45%
  - statement: On a synthetic trace with 8 regions, it does so by 38% to 45%.
    section: "7.4"
    paper: 38.08% to 44.61%
    condition: reduction[regions=8] between 38% and 45%
  - statement: On a synthetic trace, twice as many regions mean more handovers between them.
    section: "7.4"
    paper: more
    condition: gain(fixed-handovers[regions=8], fixed-handovers[regions=4]) > 0%
  - statement: On a synthetic trace, no region's load changes by more than 30%.
    section: "7.4"
    paper: within 30%
    condition: max(load-shift) <= 30%
