#
#   h1 - s1 ------ s2 - h2      A triangle: when s1-s2 breaks,
#          \      /             the controller routes through s3.
#            s3
#
# Every quantity has a unit. `--set defaults.link.delay=20ms` overrides a key for one run.
duration: 6s

# Or generate nodes and links, as in `topology: {grid: 3x3}`, `{ring: 6}` or `{linear: 16}`.
nodes:
  h1: host
  h2: host
  s1: switch
  s2: switch
  s3: switch

# For every link between two switches, in each direction.
defaults:
  link: {rate: 100Mbit, delay: 2ms}

# A link takes rate, delay, jitter, loss and queue, or a named behaviour such as `profile: lte`.
links:
  - endpoints: [h1, s1]
  - endpoints: [h2, s2]
  - endpoints: [s1, s2]
  - endpoints: [s1, s3]
  - {endpoints: [s3, s2], delay: 5ms}

# The others are ospf, hybrid, mesh-te, sodalite, xhaul, softmow and external.
control:
  mode: sdn

# Flows are tcp, udp or ping. They last for the whole run, unless `start` and `for` say otherwise.
traffic:
  bulk: {type: tcp, from: h1, to: h2, rate: 10Mbit}
  probe: {type: ping, from: h1, to: h2, interval: 20ms}

events:
  - {at: 2s, break: [s1, s2]}             # `silent: true` keeps the carrier up
  - {at: 4s, restore: [s1, s2]}
  - {at: 5s, impair: [s1, s2], delay: 10ms}

# The exit status is 1 if one of these fails.
expect:
  - probe.outage < 500ms
  - bulk.throughput >= 8Mbit

# For an experiment, run each combination of values several times:
# sweep: {defaults.link.loss: [0%, 1%]}
# repeat: 3
