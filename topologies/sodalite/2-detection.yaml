# yaml-language-server: $schema=../../docs/scenario.schema.json
name: detection
description: >-
  Figure 9a: the time to notice a silent break, by two missed beacons on an idle link, and by the
  retry limit on a saturated one.
duration: 3500ms
topology: {linear: 2}
defaults: {link: {channel: 36, phy-rate: 26Mbit}}
control: {mode: sodalite, missed-beacons: 2, retry-limit: 0}
events:
  - {at: 300ms, break: [s1, s2], silent: true}
  - {at: 1s, restore: [s1, s2]}
  - {at: 1500ms, break: [s1, s2], silent: true}
  - {at: 2200ms, restore: [s1, s2]}
  - {at: 2700ms, break: [s1, s2], silent: true}
sweep:
  detector:
    beacons-50ms: {control.beacon-interval: 50ms}
    beacons-100ms: {control.beacon-interval: 100ms}
    beacons-200ms: {control.beacon-interval: 200ms}
    retries-4:
      <<: &saturated
        traffic: {load: {type: udp, from: h1, to: h2, rate: 20Mbit}}
        control.missed-beacons: 20
      control.retry-limit: 4
    retries-8: {<<: *saturated, control.retry-limit: 8}
    retries-12: {<<: *saturated, control.retry-limit: 12}
    retries-28: {<<: *saturated, control.retry-limit: 28}
# With three breaks each, about the paper's 50.
repeat: 17
quick: {repeat: 3}

plots:
  - {title: Detection by beacons, y: [beacon-detection, agent-time]}
  - {title: Detection by the retry limit, y: [retry-detection, agent-time]}

claims:
  - statement: Two missed beacons show a break after 2.5 intervals.
    section: VI-B
    paper: 2.5 intervals
    condition:
      - beacon-detection[detector=beacons-100ms] about 250ms within 10%
      - beacon-detection[detector=beacons-50ms] about 125ms within 10%
      - beacon-detection[detector=beacons-200ms] about 500ms within 10%
  - statement: Limits of 4 to 12 retries show it in not much more than 10 ms.
    section: VI-B
    paper: about 10 ms or less
    condition: max(retry-detection[detector=retries-4|retries-8|retries-12]) < 15ms
  - statement: A limit of 28 retries takes about 40 ms.
    section: VI-B
    paper: about 40 ms
    condition: retry-detection[detector=retries-28] about 40ms within 25%
  - statement: The agent then needs about 30 ms.
    section: VI-B
    paper: about 30 ms
    condition: agent-time about 30ms within 25%
  - statement: There is no false alarm.
    section: VI-B
    paper: none
    condition: max(false-alarms) == 0
