# yaml-language-server: $schema=../../../docs/scenario.schema.json
name: osmo
description: >-
  Osmocom's GGSN and SGSN emulator exchange GTP-U across a SODALITE backhaul. It needs Debian's
  osmo-ggsn, tshark and curl.
duration: 8s
topology: {ring: 4}
control: {mode: sodalite}
events:
  - {at: 0s, exec: controller, command: [./attach.sh]}
capture: [[s1, s2]]
