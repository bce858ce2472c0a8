"""The site on a socket."""

import asyncio
import errno
import os
import socket
import sys
from collections.abc import Callable
from contextlib import closing, suppress
from math import ceil

import uvicorn
from uvicorn.protocols.http.h11_impl import H11Protocol

from numexam.errors import InputError
from numexam.web.lanes import Lanes
from numexam.web.limits import Limits, Refusal
from numexam.web.routes import create_app

MOST_WORKERS = 64
_USUAL_LIMITS = Limits()


def serve(
    host: str, port: int, workers: int, announce: Callable[[str], None], limits: Limits = _USUAL_LIMITS
) -> None:
    """Runs until Ctrl-C. `announce` gets the site's address once it answers."""
    if not 1 <= workers <= MOST_WORKERS:
        raise InputError(f"--workers: {workers} is out of range. Give 1 to {MOST_WORKERS}.")
    lanes = Lanes(workers, limits)

    class Server(uvicorn.Server):
        async def startup(self, sockets: list[socket.socket] | None = None) -> None:
            await lanes.quick.run(bool)  # starts the first worker
            await super().startup(sockets)
            if not self.should_exit:
                announce(_url(listener))

        async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
            lanes.close()  # first, or uvicorn would wait for their jobs
            await super().shutdown(sockets)

    with _listen(host, port) as listener, closing(lanes):
        os.environ["PYTHONSAFEPATH"] = "1"  # or a worker would import a stray numpy.py of the current folder
        config = uvicorn.Config(
            create_app(lanes, limits),
            http=_impatient_protocol(limits.sending_seconds),
            ws="none",
            lifespan="off",
            log_level="warning",
            access_log=False,
            server_header=False,
            proxy_headers=False,
            timeout_graceful_shutdown=ceil(limits.sending_seconds) + 1,
        )
        with suppress(KeyboardInterrupt):
            Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    if not 0 <= port <= 65535:
        raise InputError(f"--port: {port} is out of range. Give 1 to 65535, or 0 for any free port.")
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
    except (OSError, UnicodeError):
        raise InputError(f"--host: '{host}' is not an address. Give one such as 127.0.0.1.") from None
    family, *_, address = min(found, key=lambda entry: entry[0] != socket.AF_INET)
    # asyncio turns off Nagle's delay only on a socket that names its protocol.
    listener = socket.socket(family, socket.SOCK_STREAM, socket.IPPROTO_TCP)
    try:
        if sys.platform != "win32":
            listener.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        listener.bind(address)
        listener.listen()
    except OSError as error:
        listener.close()
        if error.errno == errno.EADDRNOTAVAIL:
            raise InputError(f"--host: '{host}' is not an address of this computer.") from None
        cause = "it is in use" if error.errno == errno.EADDRINUSE else str(error.strerror).lower()
        raise InputError(f"--port: cannot take port {port}: {cause}. Give another one.") from None
    return listener


def _url(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def _impatient_protocol(seconds: float) -> type[H11Protocol]:
    text = str(Refusal(408, "slow-client", {"seconds": f"{seconds:g}"})).encode()
    head = (
        "HTTP/1.1 408 Request Timeout\r\nconnection: close\r\n"
        f"content-type: text/plain; charset=utf-8\r\ncontent-length: {len(text)}\r\n\r\n"
    )

    class Impatient(H11Protocol):
        """uvicorn by itself waits for ever for a request's headers."""

        _timer: asyncio.TimerHandle | None = None
        _has_begun = False

        def connection_made(self, transport: asyncio.Transport) -> None:  # type: ignore[override]
            super().connection_made(transport)
            self._watch()

        def data_received(self, data: bytes) -> None:
            earlier = self.cycle
            super().data_received(data)
            if self.cycle is not earlier:
                self._unwatch()
            elif earlier is None or earlier.response_complete:
                self._has_begun = True
                self._watch()

        def connection_lost(self, exc: Exception | None) -> None:
            self._unwatch()
            super().connection_lost(exc)

        def _watch(self) -> None:
            self._timer = self._timer or self.loop.call_later(seconds, self._give_up)

        def _unwatch(self) -> None:
            if self._timer:
                self._timer.cancel()
            self._timer, self._has_begun = None, False

        def _give_up(self) -> None:
            if self._has_begun:  # browsers open spare connections, which deserve no complaint
                self.transport.write(head.encode() + text)
            self.transport.close()

    return Impatient
