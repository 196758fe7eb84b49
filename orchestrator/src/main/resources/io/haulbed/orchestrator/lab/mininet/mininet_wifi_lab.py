"""Builds a Haulbed plan whose radio links cross Mininet-WiFi's 802.11s meshes.

It speaks as mininet_lab.py does. A switch with radio links shares its namespace with a station,
which has one radio for each channel. Each link is a VXLAN tunnel between two radios. Both of its
devices are in the wire's namespace, so the switch keeps one port for each neighbour.
"""

import subprocess
import sys
import time
from typing import Any, List

from hwsim import Hwsim
from mininet_lab import Json, add_links, add_nodes, new_network, publish, read_plan, run, serve

try:
    import mn_wifi.net
    from mn_wifi.link import IntfWireless, mesh
    from mn_wifi.module import Mac80211Hwsim
    from mn_wifi.node import Station
except ImportError as error:
    sys.exit(
        f"{sys.executable} cannot import Mininet-WiFi ({error}). Complete its installation,"
        " or set HAULBED_PYTHON to a Python that has it."
    )

PEERING_SECONDS = 30

# The most that 802.11 carries. A tunnel sends anything larger in fragments.
MESH_MTU = 2304


class SwitchStation(Station):
    """A station in a switch's namespace, where the switch's agent can read its radios."""

    def _popen(self, command: List[str], **params: Any) -> Any:
        enter = ["nsenter", f"--net=/proc/{self.params['switch_pid']}/ns/net"]
        return super()._popen(enter + command, **params)


class LabRadios(Mac80211Hwsim):
    """In place of the original, which loads the module and makes radios that outlive the lab."""

    driver = Hwsim()

    def start(self, nodes: List[Station], **unused: Any) -> None:
        for station in nodes:
            for device in station.params["wlan"]:
                self.driver.new_radio()
                # It is the only radio here: "phy#3 Interface wlan0 ...".
                phy, _, name = subprocess.check_output(["iw", "dev"], text=True).split()[:3]
                subprocess.run(["iw", phy, "set", "netns", str(station.pid)], check=True)
                run(station, f"ip link set dev {name} name {device}")


def add_station(net: Any, planned: Json) -> None:
    radios = planned["radios"]
    place = {"position": planned["position"]} if "position" in planned else {}
    net.addStation(
        planned["name"],
        cls=SwitchStation,
        inNamespace=False,
        switch_pid=net[planned["switch"]].pid,
        wlans=len(radios),
        mac=[radio["mac"] for radio in radios],
        ip=[radio["ip"] + "/32" for radio in radios],
        **place,
    )


def join_meshes(net: Any, planned: Json) -> None:
    station = net[planned["name"]]
    for device, radio in zip(list(station.params["wlan"]), planned["radios"]):
        channel = radio["channel"]
        net.addLink(
            station,
            cls=mesh,
            intf=device,
            ssid=f"haulbed-{channel}",
            channel=channel,
            mode="g" if channel <= 14 else "a",
            ht_cap="HT20",
        )
        # The switches forward, and every radio on a channel hears every other.
        run(station, f"iw dev {radio['device']} set mesh_param mesh_fwding=0")
        run(station, f"iw dev {radio['device']} set mesh_param mesh_max_peer_links=255")
        run(station, f"ip link set dev {radio['device']} mtu {MESH_MTU}")


def add_tunnels(station: Station, radio: Json, wire_pid: int) -> None:
    for peer in radio["peers"]:
        device = radio["device"]
        run(station, f"ip route add {peer['ip']} dev {device} src {radio['ip']}")
        run(station, f"ip neighbour replace {peer['ip']} lladdr {peer['mac']} dev {device}")
        # The device is made in the wire's namespace, and its socket stays in the station's.
        run(
            station,
            f"ip link add name {peer['tunnel']} netns {wire_pid} type vxlan id {peer['id']}"
            f" local {radio['ip']} remote {peer['ip']} dstport 4789 nolearning",
        )


def await_peers(station: Station, radio: Json) -> None:
    deadline = time.monotonic() + PEERING_SECONDS
    for peer in radio["peers"]:
        while station.pexec(["ping", "-n", "-c", "1", "-W", "1", peer["ip"]])[2] != 0:
            if time.monotonic() > deadline:
                sys.exit(
                    f"the radios of link {peer['link']} did not become mesh peers; the host's"
                    f" regulatory domain (`iw reg get`) may forbid channel {radio['channel']}\n"
                    + station.cmd(f"iw dev {radio['device']} info")
                )


def main() -> None:
    plan = read_plan()
    mn_wifi.net.Mac80211Hwsim = LabRadios
    # This would set the regulatory domain of the whole host.
    IntfWireless.setReg = lambda self: None

    net = new_network(mn_wifi.net.Mininet_wifi)
    add_nodes(net, plan)
    add_links(net, plan)
    publish(net.hosts + net.switches)
    for planned in plan["stations"]:
        add_station(net, planned)
    net.configureWifiNodes()
    for planned in plan["stations"]:
        join_meshes(net, planned)
    radios = [(net[each["name"]], radio) for each in plan["stations"] for radio in each["radios"]]
    for station, radio in radios:
        add_tunnels(station, radio, net[plan["wire"]].pid)
    for station, radio in radios:
        await_peers(station, radio)
    serve(net)


if __name__ == "__main__":
    main()
