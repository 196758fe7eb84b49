#!/usr/bin/env bash
# Runs a command in private namespaces that have their own Open vSwitch and no way out.
set -euo pipefail
if [[ ${1-} != --inside ]]; then
  exec unshare -n -m -p -f --kill-child --mount-proc bash "$0" --inside "$@"
fi
shift
export PATH=$PATH:/usr/sbin:/sbin OVS_RUNDIR=/run OVS_DBDIR=/run OVS_LOGDIR=/run
mount -t tmpfs tmpfs /run
mount -t sysfs -o ro sysfs /sys
# Mininet's fixLimits would raise settings of the whole machine.
mount --bind -o ro /proc/sys /proc/sys
ip link set dev lo up
ovsdb-tool create
ovsdb-server --remote=punix:/run/db.sock --detach -vconsole:off
ovs-vsctl --no-wait init
only_userspace=(--disable-system)
[[ ${DATAPATH-} != kernel ]] || only_userspace=()
ovs-vswitchd "${only_userspace[@]}" --detach -vconsole:off
"$@"
