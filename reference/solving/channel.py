"""Pickled messages over a socket, which never block the side that keeps the time."""

import pickle
import socket
import struct
from contextlib import suppress
from typing import Any

_LENGTH = struct.Struct("!Q")


def packed(message: object) -> bytes:
    body = pickle.dumps(message, pickle.HIGHEST_PROTOCOL)
    return _LENGTH.pack(len(body)) + body


class Channel:
    """One end of a socket pair. A suspended peer may stop in mid-message, so both directions are buffered."""

    def __init__(self, end: socket.socket) -> None:
        self.socket = end
        self.unsent = bytearray()
        self._received = bytearray()

    def send(self, packet: bytes = b"") -> None:
        """Queue `packet`, and send as much of the queue as the socket takes."""
        self.unsent += packet
        # A peer that has gone is noticed by `receive`.
        with suppress(BlockingIOError, ConnectionError):
            while self.unsent:
                del self.unsent[: self.socket.send(self.unsent)]

    def receive(self) -> list[Any]:
        """The messages that one read completes. Raises EOFError once the peer has gone."""
        try:
            chunk = self.socket.recv(1 << 18)
        except BlockingIOError:
            return []
        except ConnectionError:
            chunk = b""
        if not chunk:
            raise EOFError
        self._received += chunk
        messages = []
        while len(self._received) >= _LENGTH.size:
            end = _LENGTH.size + _LENGTH.unpack_from(self._received)[0]
            if len(self._received) < end:
                break
            messages.append(pickle.loads(self._received[_LENGTH.size : end]))
            del self._received[:end]
        return messages
