#!/usr/bin/env bash
# Runs beside the controller. It attaches one subscriber at h1 to a GGSN at h3, and plays the part of
# the core that tells the backhaul of the session. Pings fail until then.
set -euo pipefail
cell=10.0.0.1
core=10.0.0.3
cd "$(mktemp -d -p /run)"
trap 'kill $(jobs -p) 2>/dev/null || true' EXIT

cat >ggsn.cfg <<CONFIG
ggsn ggsn0
 gtp state-dir $PWD
 gtp bind-ip $core
 apn internet
  gtpu-mode tun
  tun-device apn0
  type-support v4
  ip prefix dynamic 172.16.0.0/24
  ip ifconfig 172.16.0.0/24
  no shutdown
 default-apn internet
 no shutdown ggsn
CONFIG
ip netns exec h3 osmo-ggsn -c ggsn.cfg 2>ggsn.log &
# The request that creates the session and its answer, which hold the two TEIDs.
ip netns exec h3 tcpdump -Z root --immediate-mode -i eth0 -c 2 -w - \
  'udp port 2123 and (udp[9] == 16 or udp[9] == 17)' >control.pcap 2>tcpdump.log &
capture=$!
until grep -q listening tcpdump.log && ip netns exec h3 ss -uln | grep -q 2152; do
  kill -0 "$capture" %1
  sleep 0.05
done

ip netns exec h1 sgsnemu --listen $cell --remote $core --createif --defaultroute >sgsn.log 2>&1 &
wait "$capture"
{ read -r downlink && read -r uplink; } < <(tshark -r - -T fields -e gtp.teid_data <control.pcap 2>/dev/null)

pings() { ip netns exec h1 ping -q -c 3 -i 0.1 -W 0.3 172.16.0.0 | grep -o '[0-9]* received' || true; }
echo "before the session: $(pings)"
curl --silent --fail-with-body --noproxy '*' -X PUT 198.18.0.1:6655/sessions/240010123456789 \
  -d "{\"cell\": \"$cell\", \"core\": \"$core\", \"uplink_teid\": \"$uplink\", \"downlink_teid\": \"$downlink\"}"
echo "with the session: $(pings)"
