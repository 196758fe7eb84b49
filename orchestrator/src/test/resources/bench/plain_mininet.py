"""The benchmarks' work as a plain Mininet script. Run it under labs/private-ovs.sh.

Mininet gets every advantage that costs nothing: no controller, and switches that start in a batch.
"""

import json
import os
import sys
from functools import partial
from subprocess import PIPE

from mininet.link import TCLink
from mininet.net import Mininet
from mininet.node import OVSSwitch
from mininet.topo import LinearTopo, Topo

SIDE = 4


def linear(datapath: str, length: int) -> None:
    switch = partial(OVSSwitch, datapath=datapath, failMode="standalone", batch=True)
    net = Mininet(LinearTopo(length), switch=switch, controller=None)
    net.start()
    answer = net["h1"].cmd("ping -c 1 -w 30", net[f"h{length}"].IP())
    net.stop()
    assert " 1 received" in answer, answer


def towards(here: int, there: int) -> int:
    """The next switch, first along the row. Switches are counted from 1."""
    if (here - there) % SIDE:
        return here + (1 if (there - 1) % SIDE > (here - 1) % SIDE else -1)
    return here + (SIDE if there > here else -SIDE)


def grid(datapath: str, seconds: int, senders: list[int]) -> None:
    """Prints the bit/s that h1 receives."""
    numbers = range(1, SIDE * SIDE + 1)
    topo = Topo()
    for n in numbers:
        topo.addLink(topo.addHost(f"h{n}"), topo.addSwitch(f"s{n}"))
    for n in numbers:
        for other in [n + 1] * (n % SIDE > 0) + [n + SIDE] * (n + SIDE in numbers):
            topo.addLink(f"s{n}", f"s{other}", bw=1000)
    switch = partial(OVSSwitch, datapath=datapath, batch=True)
    net = Mininet(topo, switch=switch, link=TCLink, controller=None, autoStaticArp=True)
    net.start()
    for n in numbers:
        if datapath == "user":
            # Without this, TCP does not pass the userspace datapath.
            net[f"h{n}"].cmd(f"ethtool -K h{n}-eth0 tx off")
        for target in [1, *senders]:
            peer = f"h{n}" if n == target else f"s{towards(n, target)}"
            port = topo.port(f"s{n}", peer)[0]
            rule = f"ip,nw_dst={net[f'h{target}'].IP()},actions=output:{port}"
            net[f"s{n}"].dpctl("add-flow", rule)
    sink = net["h1"]
    for n in senders:
        sink.cmd(f"iperf3 --server --daemon --port {5000 + n}")
        sink.cmd(f"until ss -Hltn sport :{5000 + n} | grep -q .; do sleep 0.01; done")
    clients = [
        net[f"h{n}"].popen(
            f"iperf3 --json -C cubic -c {sink.IP()} -p {5000 + n} -t {seconds}".split(), stdout=PIPE
        )
        for n in senders
    ]
    reports = [json.loads(client.communicate()[0]) for client in clients]
    print(sum(report["end"]["sum_received"]["bits_per_second"] for report in reports))


if __name__ == "__main__":
    work, size, *rest = sys.argv[1:]
    kind = os.environ["DATAPATH"]
    if work == "linear":
        linear(kind, int(size))
    else:
        grid(kind, int(size), [int(n) for n in rest])
