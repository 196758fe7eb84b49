# yaml-language-server: $schema=../../docs/scenario.schema.json
name: failover
description: >-
  Section IV, on figure 4: each link of the primary path breaks in turn, with the controller 50 ms away.
  Mode xhaul fails over in the data plane, and mode sdn waits for the controller.
duration: 3s

nodes:
  h1: host
  h2: host
  A: switch
  s1: switch
  s2: switch
  s3: switch
  s4: switch
  s5: switch
  s6: switch
  s7: switch
  s8: switch
  B: switch
links:
  - endpoints: [h1, A]
  - endpoints: [A, s1]
  - endpoints: [s1, s2]
  - endpoints: [s2, s3]
  - endpoints: [s3, s4]
  - endpoints: [s4, s5]
  - endpoints: [s5, B]
  - endpoints: [B, h2]
  - endpoints: [s2, s6]
  - endpoints: [s6, s4]
  - endpoints: [s1, s7]
  - endpoints: [s7, s8]
  - endpoints: [s8, s5]

control:
  delay: 50ms
  primary-paths: [[A, s1, s2, s3, s4, s5, B]]

traffic:
  probe: {type: ping, from: h1, to: h2, interval: 2ms}
events:
  - {at: 500ms, break: s4--s5}

sweep:
  mode:
    xhaul: {control.mode: xhaul}
    # The example's primary path is not its shortest, and sdn takes it only with one more node below.
    sdn:
      control.mode: sdn
      control.primary-paths: null
      nodes.s9: switch
      links.12.endpoints: [s8, s9]
      links.s9--s5.endpoints: [s9, s5]
  link:
    A-1: {events.0.break: A--s1}
    1-2: {events.0.break: s1--s2}
    2-3: {events.0.break: s2--s3}
    3-4: {events.0.break: s3--s4}
    4-5: {events.0.break: s4--s5}
    5-B: {events.0.break: s5--B}
repeat: 10
quick: {duration: 1200ms, repeat: 3}

plots:
  - {title: Outage by broken link, kind: bar, x: link, y: outage, by: mode}

claims:
  - statement: The data plane recovers from the failure of any primary link that has a way round.
    section: IV-A
    paper: no figure
    # The worst link counts. Word to the controller and back takes 100 ms, so no link that waits for it passes.
    condition: max(outage[mode=xhaul, link=1-2|2-3|3-4|4-5]) < 100ms
  - statement: That is quicker than waiting for a distant controller.
    section: IV
    paper: no figure
    condition: max(outage[mode=xhaul, link=1-2|2-3|3-4|4-5]) < min(outage[mode=sdn, link=1-2|2-3|3-4|4-5])
  - statement: The guarantee ends where a failure disconnects the edge nodes.
    section: IV-A
    condition: min(outage[mode=xhaul, link=A-1|5-B]) > 500ms
