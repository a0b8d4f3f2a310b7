"""Runs the web server."""

import contextlib
import gc
import socket
import sys
from collections.abc import Callable

import uvicorn
from django.core.management import CommandError

# Browsers send the server only a few words.
MOST_SOCKET_BYTES = 1 << 16


def serve(host: str, port: int, on_ready: Callable[[str], object] | None = None) -> None:
    """Until interrupted. `on_ready` gets the server's address once it takes connections. Port 0 picks a free one."""
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, OverflowError) as error:
        raise CommandError(f"Cannot listen on {host} port {port}: {error}. Choose another with --port.") from error
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    shown = {"0.0.0.0": "127.0.0.1", "::": "[::1]"}.get(host) or (f"[{host}]" if ":" in host else host)
    # Every query gives the interpreter away, and would wait 5 ms to get it back from a busy engine.
    sys.setswitchinterval(0.001)
    options = uvicorn.Config(
        "venue.config.asgi:application",
        log_config=None,
        access_log=False,
        server_header=False,
        lifespan="on",
        timeout_graceful_shutdown=3,
        timeout_keep_alive=75,
        ws_max_size=MOST_SOCKET_BYTES,
        # Each map's copy of a frame would be compressed on its own.
        ws_per_message_deflate=False,
    )
    options.load()
    # The collector would otherwise stall a request each time that it went through all of Django.
    gc.freeze()
    with listener, contextlib.suppress(KeyboardInterrupt):
        if on_ready:
            on_ready(f"http://{shown}:{listener.getsockname()[1]}")
        uvicorn.Server(options).run([listener])
