# yaml-language-server: $schema=../../docs/scenario.schema.json
name: subscribers
description: >-
  Figures 6 and 7 in a lab: synthetic subscribers of the paper's busy hour come and go in ten cells.
  The switches count their rules, and the controller the OpenFlow bytes that it sends.
duration: 10min
topology: {street-grid: {switches: 10}}
radio: {interference-hops: 1, streams: 2}
control:
  mode: sodalite
  subscribers: {per-cell: 200, active: 11.8, bearers-per-hour: 1320}
repeat: 5
quick: {duration: 20s, repeat: 3}

claims:
  - statement: The fullest switch holds about six rules for each of the 118 active subscribers.
    section: V-A
    paper: 708 in the worst case
    condition: rules about 708 within 50%
  - statement: A switch on all ten cells' paths would get about what equation 5 gives.
    section: V-B
    paper: 21 kbit/s
    condition: signalling about 21kbit within 50%
