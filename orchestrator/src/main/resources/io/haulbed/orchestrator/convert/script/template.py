"""Builds a network in Mininet and opens its CLI, or plays its traffic and events. Run as root."""

import argparse
import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import time
from typing import IO, Any, Callable, Dict, List, NamedTuple, Optional, Tuple

from mininet.cli import CLI
from mininet.log import setLogLevel
from mininet.net import Mininet
from mininet.node import RemoteController
from mininet.util import numCores


class Shape(NamedTuple):
    """What one direction of a link does. Chances are in percent, and the queue in packets."""

    mbit: float = 0
    queue: int = 0
    delay_ms: float = 0
    jitter_ms: float = 0
    loss: float = 0
    bursts: Optional[Tuple[float, float, float, float]] = None  # enter, leave, bad, good
    mtu: int = 1500


class Link(NamedTuple):
    name: str
    a: Tuple[str, int]  # node and port
    b: Tuple[str, int]
    forward: Shape = Shape()
    reverse: Optional[Shape] = None  # None is the same as forward
    up: bool = True


class Flow(NamedTuple):
    name: str
    start: float
    sender: str
    receiver: str
    command: List[str]
    port: int = 0  # of the iperf3 server


Host = NamedTuple("Host", [("name", str), ("ip", str), ("mac", str)])
Switch = NamedTuple("Switch", [("name", str), ("dpid", int)])
Event = Tuple[Any, ...]  # the time in seconds, a method of Network, and its arguments
SILENCE = Shape(loss=100)

# The scenario.
HOSTS: List[Host] = []
SWITCHES: List[Switch] = []
LINKS: List[Link] = []
FLOWS: List[Flow] = []
EVENTS: List[Event] = []
DURATION = 1
WARM_UP = True
HAS_LOOPS = False
# End of the scenario.


def run(node: Any, command: str) -> str:
    """Mininet's own cmd() ignores failures, so a link could silently lack its values."""
    out, err, status = node.pexec(command.split())
    if status != 0:
        hint = "\nDelay and loss need the kernel's sch_netem." if " netem " in command else ""
        sys.exit(f"error: in {node}, '{command}' failed: {err.strip()}{hint}")
    return str(out)


def wait_for(what: str, condition: Callable[[], bool], seconds: float = 60) -> None:
    deadline = time.monotonic() + seconds
    while not condition():
        if time.monotonic() > deadline:
            sys.exit(f"error: gave up waiting for {what}")
        time.sleep(0.05)


def qdiscs(shape: Shape) -> List[str]:
    """Each is the parent of the next. Unlike TCLink's, they take any rate, and bursts of loss."""
    if shape.loss == 100:
        return ["pfifo limit 0"]
    chain = []
    if shape.delay_ms or shape.jitter_ms or shape.loss or shape.bursts:
        loss = f"{shape.loss}%"
        if shape.bursts:
            enter, leave, *states = shape.bursts
            bad, good = (100 - (100 - each) * (100 - shape.loss) / 100 for each in states)
            loss = f"gemodel {enter}% {leave}% {bad:f}% {good:f}%"
        # With a rate of its own, netem keeps jittered packets in order.
        delay = f"{shape.delay_ms:f}ms {shape.jitter_ms:f}ms"
        chain.append(f"netem limit 1000000 rate 1tbit delay {delay} loss {loss}")
    if shape.mbit:
        burst = max(2 * (shape.mtu + 14), round(shape.mbit * 250))  # bytes in 2 ms
        chain.append(f"tbf rate {round(shape.mbit * 1e6)}bit burst {burst} limit {shape.queue}")
        chain.append(f"pfifo limit {shape.queue}")
    return chain


def device(node: str, port: int) -> str:
    name = f"{node}-eth{port}"
    if len(name) > 15:  # Linux's limit
        name = f"n+{[each[0] for each in [*HOSTS, *SWITCHES]].index(node)}-eth{port}"
    return name


def ovs_table(table: str, column: str) -> Dict[str, Any]:
    command = ["ovs-vsctl", "--format=json", f"--columns=name,{column}", "list", table]
    return dict(json.loads(subprocess.check_output(command))["data"])


class Network:
    def __init__(self) -> None:
        self.net = Mininet(controller=None)
        self.ends: Dict[str, List[Any]] = {}
        self.kinds: Dict[Any, List[str]] = {}
        self.programs: List[Tuple[str, Any, IO[bytes]]] = []

    def start(self, controller: Optional[Tuple[str, int]], datapath: str) -> None:
        for host in HOSTS:
            self.net.addHost(host.name, ip=host.ip, mac=host.mac)
        for name, dpid in SWITCHES:
            if os.path.exists(f"/sys/class/net/{name}"):
                sys.exit(f"error: there is a device {name}; if Mininet left it, run mn -c")
            # Secure, so that nothing floods round a loop before the spanning tree is on.
            self.net.addSwitch(name, dpid=f"{dpid:x}", datapath=datapath, failMode="secure")
        for link in LINKS:
            made = self.net.addLink(
                link.a[0], link.b[0], link.a[1], link.b[1],
                intfName1=device(*link.a), intfName2=device(*link.b),
            )
            self.ends[link.name] = [made.intf1, made.intf2]
        if controller:
            self.net.addController(
                "controller", RemoteController, ip=controller[0], port=controller[1]
            )
        self.net.start()
        self.set_up_nodes()
        if controller:
            wait_for("the controller", lambda: all(s.connected() for s in self.net.switches))
        else:
            self.start_bridging()
        # Last, because Open vSwitch clears the qdiscs of a port that it takes over.
        for link in LINKS:
            self.reshape(link.name, link.forward, link.reverse)

    def set_up_nodes(self) -> None:
        with tempfile.NamedTemporaryFile("w") as names:
            names.write("127.0.0.1 localhost\n")
            names.writelines(f"{host.ip.split('/')[0]} {host.name}\n" for host in HOSTS)
            names.flush()
            for host in self.net.hosts:
                run(host, f"mount --bind {names.name} /etc/hosts")
        ports = ovs_table("Interface", "ofport") if SWITCHES else {}
        for link in LINKS:
            for end, (_, port) in zip(self.ends[link.name], (link.a, link.b)):
                if port and ports.get(end.name) != port:
                    sys.exit(f"error: Open vSwitch did not make {end} port {port} of {end.node}")
                # Offloads break TCP on the userspace datapath, and make loss strike whole bursts.
                run(end.node, f"ethtool -K {end} tx off gso off gro off")
            (self.link_up if link.up else self.link_down)(link.name)

    def start_bridging(self) -> None:
        trunks = []
        for link in LINKS if HAS_LOOPS else []:
            ends = [end for end in self.ends[link.name] if end.node in self.net.switches]
            # A host's port stays out of the tree, so that it forwards at once.
            option = "rstp-port-auto-edge" if len(ends) == 2 else "rstp-enable"
            for end in ends:
                run(end.node, f"ovs-vsctl --no-wait set Port {end} other_config:{option}=false")
            if len(ends) == 2 and link.up:
                trunks.append(ends)
        # These timers let the tree reach 40 hops from its root, the most that RSTP allows.
        rstp = "rstp_enable=true other_config:rstp-forward-delay=21 other_config:rstp-max-age=40"
        for setting in ([rstp] if HAS_LOOPS else []) + ["fail_mode=standalone"]:
            for switch in self.net.switches:
                run(switch, f"ovs-vsctl set Bridge {switch} {setting}")

        def settled() -> bool:
            status = ovs_table("Port", "rstp_status")
            for ends in trunks:
                states = [word for end in ends for _, word in status[end.name][1]]
                if "Alternate" not in states and states.count("Forwarding") < 2:
                    return False
            return True

        if trunks:
            wait_for("the spanning tree, which spans at most 40 hops", settled)

    def reshape(self, link: str, forward: Shape, reverse: Optional[Shape] = None) -> None:
        for end, shape in zip(self.ends[link], (forward, reverse or forward)):
            if shape is not SILENCE:
                run(end.node, f"ip link set dev {end} mtu {shape.mtu}")
            chain = qdiscs(shape)
            kinds = [qdisc.split()[0] for qdisc in chain]
            if self.kinds.get(end) and self.kinds[end] != kinds:
                run(end.node, f"tc qdisc del dev {end} root")
            for level, qdisc in enumerate(chain):
                parent = f"parent {10 + level - 1}:1" if level else "root"
                run(end.node, f"tc qdisc replace dev {end} {parent} handle {10 + level}: {qdisc}")
            self.kinds[end] = kinds

    def link_down(self, link: str) -> None:
        for end in self.ends[link]:
            run(end.node, f"ip link set dev {end} down")

    def link_up(self, link: str) -> None:
        for end in self.ends[link]:
            run(end.node, f"ip link set dev {end} up")
            if end.node in self.net.hosts:
                # Hosts in other subnets are on the link too.
                run(end.node, f"ip route replace default dev {end}")

    def execute(self, host: str, command: List[str], title: str = "") -> None:
        log = tempfile.TemporaryFile()
        process = self.net[host].popen(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        self.programs.append((title or f"exec in {host}", process, log))

    def play(self) -> bool:
        """Prints what each flow and command wrote. False if an iperf3 or ping could not run."""
        for flow in FLOWS:
            if WARM_UP:
                self.net[flow.sender].pexec(["ping", "-c1", "-w5", self.net[flow.receiver].IP()])
            if flow.port:
                server = ["iperf3", "-s", "-1", "-i", "0", "-p", str(flow.port)]
                self.execute(flow.receiver, server, f"receiver of {flow.name}")
                listening = f"ss -Hltn sport = {flow.port}"
                wait_for("iperf3", lambda: bool(run(self.net[flow.receiver], listening)), 10)
        timeline = list(EVENTS)
        for flow in FLOWS:
            command = flow.command + (["-p", str(flow.port)] if flow.port else [])
            timeline.append((flow.start, "execute", flow.sender, command, f"flow {flow.name}"))
        start = time.monotonic()
        for at, method, *arguments in sorted(timeline, key=lambda event: event[0]):
            time.sleep(max(0, start + at - time.monotonic()))
            print(f"{time.monotonic() - start:.3f}s {method} {arguments[0]}", flush=True)
            getattr(self, method)(*arguments)
        time.sleep(max(0, start + DURATION - time.monotonic()))
        senders = [process for title, process, _ in self.programs if title.startswith("flow ")]
        for process in senders:
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(max(0, start + DURATION + 5 - time.monotonic()))
        # A ping that exits with 1, or still waits, says only that replies are missing.
        failed = [
            p for p in senders if p.poll() not in ((0, 1, None) if "ping" in p.args[3:4] else (0,))
        ]
        self.end_programs()
        for title, process, log in self.programs:
            log.seek(0)
            print(f"\n*** {title}: exit status {process.returncode}")
            print(log.read().decode(errors="replace"), end="", flush=True)
        return not failed

    def end_programs(self) -> None:
        for ending in (signal.SIGINT, signal.SIGKILL):
            for _, process, _ in self.programs:
                with contextlib.suppress(ProcessLookupError, subprocess.TimeoutExpired):
                    os.killpg(process.pid, ending)
                    process.wait(2)


def address(text: str) -> Tuple[str, int]:
    ip, _, port = text.partition(":")
    return ip, int(port or 6653)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--play", action="store_true", help="play traffic and events, then exit")
    parser.add_argument("--controller", type=address, metavar="IP:PORT", help="a remote one")
    # On one CPU, Open vSwitch 3.1 starts no thread for the kernel's packets, and loses them all.
    found = "kernel" if os.path.isdir("/sys/module/openvswitch") and numCores() > 1 else "user"
    parser.add_argument("--datapath", choices=["kernel", "user"], default=found)
    options = parser.parse_args()
    if options.play and any(flow.port for flow in FLOWS) and not shutil.which("iperf3"):
        sys.exit("error: the traffic needs iperf3")
    setLogLevel("output")
    network = Network()
    try:
        network.start(options.controller, options.datapath)
        if options.play:
            return 0 if network.play() else 1
        CLI(network.net)
        return 0
    except KeyboardInterrupt:
        return 130
    finally:
        network.end_programs()
        network.net.stop()


if __name__ == "__main__":
    sys.exit(main())
