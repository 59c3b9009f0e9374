"""The socket that the service listens on."""

import errno
import socket
import sys
from typing import Any
from weakref import WeakSet

from overhaul.errors import OverhaulError

# The selector loop on Windows fails if it has more than 512 sockets to watch.
MAX_CONNECTIONS = 500 if sys.platform == "win32" else None

_IN_USE = "another program is using port {port}, perhaps Overhaul itself. Stop it, or give another --port."
_FORBIDDEN = "the system does not let Overhaul use port {port}. Give another --port."
_NOT_OURS = "{host!r} is not an address of this computer. Give another --host."
# Windows has its own numbers for the errors of sockets.
_MESSAGES = {errno.EADDRINUSE: _IN_USE, 10048: _IN_USE, errno.EACCES: _FORBIDDEN, 10013: _FORBIDDEN}
_MESSAGES |= {errno.EADDRNOTAVAIL: _NOT_OURS, 10049: _NOT_OURS, socket.EAI_NONAME: _NOT_OURS}
_OTHER = "Overhaul cannot listen on {host!r}, port {port}: {reason}. Try another --port or --host."


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        plain = socket.create_server((host, port), family=family)
    except OSError as error:
        message = _MESSAGES.get(error.errno or 0, _OTHER)
        raise OverhaulError(message.format(host=host, port=port, reason=error.strerror)) from None
    listener = _Listener(fileno=plain.detach())
    # Connections inherit this. Without it, the body of each reply waits 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


class _Listener(socket.socket):
    """Closes at once any connection past `MAX_CONNECTIONS`."""

    def __init__(self, fileno: int) -> None:
        super().__init__(fileno=fileno)
        self._accepted = WeakSet[socket.socket]()

    def accept(self) -> tuple[socket.socket, Any]:
        connection, address = super().accept()
        if MAX_CONNECTIONS is not None:
            if sum(each.fileno() >= 0 for each in self._accepted) >= MAX_CONNECTIONS:
                connection.close()
                raise ConnectionAbortedError  # asyncio passes over this one in silence.
            self._accepted.add(connection)
        return connection, address
