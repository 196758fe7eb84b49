"""Makes mac80211_hwsim radios over generic netlink."""

import os
import socket
import struct

NETLINK_GENERIC = 16
REQUEST, ACK = 1, 4
ERROR = 2
CONTROL_FAMILY, GET_FAMILY, FAMILY_ID, FAMILY_NAME = 16, 3, 1, 2
NEW_RADIO = 4
CUSTOM_REGULATORY_DOMAIN, DESTROY_ON_CLOSE = 12, 16

HEADER = struct.Struct("=IHHII")
COMMAND = struct.Struct("=BBH")
ATTRIBUTE = struct.Struct("=HH")


def attribute(kind: int, value: bytes = b"") -> bytes:
    return ATTRIBUTE.pack(ATTRIBUTE.size + len(value), kind) + value + bytes(-len(value) % 4)


class Hwsim:
    """Its radios vanish with this process, and hear only those made in the same namespace."""

    def __init__(self) -> None:
        self.socket = socket.socket(socket.AF_NETLINK, socket.SOCK_RAW, NETLINK_GENERIC)
        name = attribute(FAMILY_NAME, b"MAC80211_HWSIM\0")
        rest = self.ask(CONTROL_FAMILY, REQUEST, GET_FAMILY, name)[COMMAND.size:]
        while True:
            length, kind = ATTRIBUTE.unpack_from(rest)
            if kind == FAMILY_ID:
                self.family = struct.unpack_from("=H", rest, ATTRIBUTE.size)[0]
                return
            rest = rest[length + -length % 4:]

    def new_radio(self) -> None:
        """It appears in this namespace, with one device."""
        self.ask(
            self.family,
            REQUEST | ACK,
            NEW_RADIO,
            attribute(DESTROY_ON_CLOSE)
            # The driver's first domain allows beacons at 5 GHz, and holds for this radio alone.
            + attribute(CUSTOM_REGULATORY_DOMAIN, struct.pack("=I", 0)),
        )

    def ask(self, family: int, flags: int, command: int, attributes: bytes) -> bytes:
        body = COMMAND.pack(command, 1, 0) + attributes
        self.socket.send(HEADER.pack(HEADER.size + len(body), family, flags, 0, 0) + body)
        answer = self.socket.recv(65536)
        if HEADER.unpack_from(answer)[1] == ERROR:
            # A new radio's number comes back in place of an error.
            code = struct.unpack_from("=i", answer, HEADER.size)[0]
            if code < 0:
                raise OSError(-code, f"mac80211_hwsim: {os.strerror(-code)}")
        return answer[HEADER.size:]
