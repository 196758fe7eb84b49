"""Builds a Haulbed plan with Mininet, inside the lab's private namespaces.

The argument is the plan's file. Each line on standard output reports a finished step; the
bridges are made when a line arrives on standard input. The kernel removes the network with the
lab, so Mininet's clean-up, which kills processes by name, is never called.
"""

import json
import subprocess
import sys
from typing import Any, Dict, List

from mininet.link import Link
from mininet.net import Mininet
from mininet.node import Host, Node, OVSSwitch

Json = Dict[str, Any]


def run(node: Node, command: str) -> None:
    """Runs a command that prints nothing unless it fails; Mininet ignores exit statuses."""
    complaint = node.cmd(command).strip()
    if complaint:
        raise RuntimeError(f"`{command}` in {node.name}: {complaint}")


class PrivateSwitch(OVSSwitch):
    """A bridge in a namespace of its own, whose daemons Haulbed starts and can kill."""

    def __init__(self, name: str, bridge: str, rundir: str, **params: Any) -> None:
        self.bridge = bridge
        super().__init__(name, **params)
        run(self, f"export OVS_RUNDIR={rundir}")

    def __str__(self) -> str:
        """Mininet names the bridge by this, and a node's name may be too long for a device."""
        return self.bridge

    @classmethod
    def setup(cls) -> None:
        """Mininet would look for a machine-wide daemon here."""
        version = subprocess.check_output(["ovs-vsctl", "--version"], text=True)
        cls.OVSVersion = ".".join(version.splitlines()[0].split()[-1].split(".")[:2])

    def vsctl(self, *words: Any, **unused: Any) -> None:
        run(self, "ovs-vsctl --retry --timeout=60 -vsyslog:off " + " ".join(map(str, words)))

    def start(self, controllers: List[Node]) -> None:
        # Mininet refuses a namespace because a machine-wide daemon could not see into it.
        self.inNamespace = False
        super().start(controllers)
        self.inNamespace = True


class WireEnd(Link):
    """Half of a link: from a node to the wire, where Haulbed impairs and joins the halves."""

    def __init__(self, node: Node, wire: Node, end: Json) -> None:
        self.end = end
        super().__init__(
            node,
            wire,
            port1=end["port"],
            intfName1=end["device"],
            intfName2=end["wire_device"],
            params2={"up": None},
        )

    def makeIntfPair(self, device: str, wire_device: str, *rest: Any, **unused: Any) -> None:
        node, wire = rest[2:4]
        run(
            wire,
            f"ip link add name {wire_device} index {self.end['wire_index']}"
            f" mtu {self.end['wire_mtu']} type veth"
            f" peer name {device} mtu {self.end['mtu']} netns {node.pid}",
        )


def new_network(kind: Any, **params: Any) -> Mininet:
    # Mininet's first act is to raise the host's own kernel limits, and a lab changes nothing there.
    Mininet.inited = True
    return kind(controller=None, build=False, **params)


def add_nodes(net: Mininet, plan: Json) -> None:
    for host in plan["hosts"]:
        net.addHost(host["name"], cls=Host, ip=host["ip"], mac=host["mac"])
    for switch in plan["switches"]:
        if "bridge" in switch:
            net.addSwitch(
                switch["name"],
                cls=PrivateSwitch,
                inNamespace=True,
                bridge=switch["bridge"],
                rundir=switch["rundir"],
                dpid=switch["dpid"],
                datapath=plan["datapath"],
                protocols="OpenFlow10,OpenFlow13",
            )
        else:
            net.addHost(switch["name"], cls=Node, ip=None)
    net.addHost(plan["wire"], cls=Node, ip=None)


def add_links(net: Mininet, plan: Json) -> None:
    for end in plan["ends"]:
        net.links.append(WireEnd(net[end["node"]], net[plan["wire"]], end))
    for host in plan["hosts"]:
        if net[host["name"]].intfs:
            net[host["name"]].configDefault()
    net.built = True


def publish(nodes: List[Node]) -> None:
    """Gives each node's namespace the name by which Haulbed enters it."""
    commands = "".join(f"netns attach {node.name} {node.pid}\n" for node in nodes)
    subprocess.run(["ip", "-batch", "-"], input=commands, text=True, check=True)


def serve(net: Mininet) -> None:
    print(json.dumps({"done": "nodes"}), flush=True)
    for _ in sys.stdin:
        for switch in net.switches:
            switch.start([])
        print(json.dumps({"done": "bridges"}), flush=True)


def read_plan() -> Json:
    with open(sys.argv[1], encoding="utf-8") as file:
        return json.load(file)


def main() -> None:
    plan = read_plan()
    net = new_network(Mininet)
    add_nodes(net, plan)
    add_links(net, plan)
    publish(net.hosts + net.switches)
    serve(net)


if __name__ == "__main__":
    main()
