# yaml-language-server: $schema=../../docs/scenario.schema.json
name: admission
description: >-
  Figure 8, offline: random flows of 1 to 5 Mbit/s are admitted to ten random street grids of each
  size, until a radio is 90% busy.
topology: {street-grid: {switches: 6}}
# Two streams give the paper's range of PHY rates.
radio: {interference-hops: 1, streams: 2, shadowing: true}
study: {name: admission}
sweep:
  topology.street-grid.switches: [6, 8, 10, 12, 14]
  study.paths: [10, 20, 100]
  policy:
    sequential: {study.policy: sequential}
    joint-0.8: {study.policy: joint, study.gamma: 0.8}
    joint-0.2: {study.policy: joint, study.gamma: 0.2}
    wcett: {study.policy: wcett}
    shortest: {study.policy: shortest}
repeat: 10

plots:
  - {title: "Admitted flows, K = 10", x: switches, y: admitted, by: policy, where: {paths: 10}}
  - {title: "Admitted flows, K = 20", x: switches, y: admitted, by: policy, where: {paths: 20}}
  - {title: "Admitted flows, K = 100", x: switches, y: admitted, by: policy, where: {paths: 100}}
  - {title: "Reliability, K = 10", x: switches, y: reliability, by: policy, where: {paths: 10}}
  - {title: "Reliability, K = 20", x: switches, y: reliability, by: policy, where: {paths: 20}}
  - {title: "Reliability, K = 100", x: switches, y: reliability, by: policy, where: {paths: 100}}

claims:
  - statement: The sequential and joint-0.8 policies admit more flows than WCETT and the shortest path.
    section: VI-A
    paper: significantly more
    condition:
      - gain(admitted[policy=sequential, paths=20], admitted[policy=wcett, paths=20]) > 0%
      - admitted[policy=joint-0.8, paths=20] > admitted[policy=wcett, paths=20]
      - admitted[policy=sequential, paths=20] > admitted[policy=shortest, paths=20]
      - admitted[policy=joint-0.8, paths=20] > admitted[policy=shortest, paths=20]
  - statement: K has little effect on the flows that the sequential policy admits.
    section: VI-A
    paper: relatively small
    condition: gain(admitted[policy=sequential, paths=100], admitted[policy=sequential, paths=10]) about 0% within 10%
  - statement: Joint-0.2 admits as many flows as WCETT, or slightly fewer.
    section: VI-A
    paper: slightly fewer for K above 10
    condition: gain(admitted[policy=joint-0.2, paths=20|100], admitted[policy=wcett, paths=20|100]) between -15% and 0%
  - statement: Joint-0.2 has more reliable backups than the sequential and joint-0.8 policies.
    section: VI-A
    paper: more reliable
    condition:
      - reliability[policy=joint-0.2] - reliability[policy=sequential] > 0%
      - reliability[policy=joint-0.2] > reliability[policy=joint-0.8]
  - statement: Reliability grows with K under joint-0.2.
    section: VI-A
    paper: grows
    condition: reliability[policy=joint-0.2, paths=100] - reliability[policy=joint-0.2, paths=10] > 0%
