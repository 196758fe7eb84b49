# yaml-language-server: $schema=../../docs/scenario.schema.json
name: no-controller
description: >-
  Section IV-B, on figure 4: link 4-5 breaks while the controller is stopped, so packets go back to node 1.
  The break takes the carrier, or is silent and left to BFD, or comes with the local agents stopped too.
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
  mode: xhaul
  primary-paths: [[A, s1, s2, s3, s4, s5, B]]

traffic:
  probe: {type: ping, from: h1, to: h2, interval: 2ms}
events:
  - {at: 100ms, stop: controller}
  - {at: 100ms, stop: agents}
  - {at: 500ms, break: [s4, s5]}
measure:
  turned-back: {throughput: [s3, s2], from: 1500ms}

sweep:
  case:
    carrier: {events.1: null}
    silent: {events.2.silent: true, events.1: null}
    no-agents: {}
repeat: 10
quick: {duration: 2500ms, repeat: 3}

claims:
  - statement: Failover needs no controller.
    section: IV
    paper: no figure
    condition: outage[case=carrier|no-agents] < 100ms
  - statement: A break that keeps the carrier is caught too, by BFD.
    paper: not covered
    condition: outage[case=silent] < 500ms
  - statement: The local agent ends the back-and-forth.
    section: IV-B
    paper: no figure
    condition:
      - turned-back[case=carrier] < 0.1 * turned-back[case=no-agents]
      - shortcuts[case=carrier] == 1
